#include "batch/plan/atlas_file.h"

#include "base/files.h"
#include "celrast/error.h"

namespace celrast {

bool is_atlas_file(const std::filesystem::path& file) {
  try {
    return file.extension() == ".json" && InputFile(file).read(0, kAtlasOpening.size()) == kAtlasOpening;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace celrast

#include "assets/readers.h"

#include "assets/cache.h"
#include "celrast/error.h"

namespace celrast {

bool is_model_file(const std::filesystem::path& file) { return file.extension() == ".obj"; }

Model load_model(const std::filesystem::path& file) { throw Error(file.string() + ": unknown model format"); }

}  // namespace celrast

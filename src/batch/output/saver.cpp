#include "batch/output/saver.h"

#include "base/files.h"
#include "batch/output/atlas.h"
#include "batch/output/output.h"
#include "batch/plan/atlas_file.h"
#include "celrast/error.h"
#include "image/encode/file_stamp.h"

namespace celrast {
namespace {

/// The user never named the atlas, and a JSON file of that name may well be a scene.
void refuse_foreign_atlas(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::exists(file, ignored) && !is_atlas_file(file)) {
    throw Error(file.string() + ": refusing to replace this file with the sheet's atlas, since celrast did not " +
                "write it; move it, or choose another place");
  }
}

}  // namespace

std::optional<Image> Saver::save(const LoadedJob& job, Outcome& outcome) {
  outcome.output = destination_.picture(job.job(), outcome.pass);
  const Encoding encoding = outcome.pass == Pass::kColor ? encoding_ : Encoding{.compression = encoding_.compression};
  const std::string stamp = stamper_.stamp(job, outcome.pass, encoding);
  if (destination_.is_standard_output()) {
    Image image = job.draw(outcome.pass);
    write_standard_output(encode_picture(image, encoding, stamp));
    return image;
  }

  const bool has_atlas = job.plan().series().sheet && outcome.pass == Pass::kColor;
  const std::filesystem::path atlas = destination_.atlas(job.job());
  const std::string atlas_text = has_atlas ? make_atlas(job, outcome.output.filename()) : "";
  if (resume_ && read_stamp(outcome.output) == stamp &&
      (!has_atlas || (is_atlas_file(atlas) && read_file(atlas) == atlas_text))) {
    return std::nullopt;
  }
  guard_.check(outcome.output, job);
  if (has_atlas) {
    guard_.check(atlas, job);
    refuse_foreign_atlas(atlas);
  }
  Image image = job.draw(outcome.pass);
  const std::string bytes = encode_picture(image, encoding, stamp);
  if (const std::string_view loss = alpha_warning(image, encoding.format); !loss.empty()) {
    outcome.warnings.push_back(outcome.output.string().append(": ").append(loss));
  }
  const Folders folders = destination_.makes_folders() ? Folders::kMake : Folders::kMustExist;
  // The atlas goes first, since the picture's stamp vouches for both.
  if (has_atlas) {
    write_output(atlas, atlas_text, folders);
  }
  write_output(outcome.output, bytes, folders);
  return image;
}

}  // namespace celrast

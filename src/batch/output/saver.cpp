#include "batch/output/saver.h"

#include <fmt/core.h>

#include <sstream>

#include "base/files.h"
#include "batch/output/atlas.h"
#include "batch/output/output.h"
#include "batch/plan/atlas_file.h"
#include "batch/run/animated_picture.h"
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

std::string encode_output(const Image& image, const Encoding& encoding, std::string_view stamp,
                          const Outcome& outcome) {
  try {
    return encode_picture(image, encoding, stamp);
  } catch (const Error& error) {
    throw Error(outcome.output.string() + ": " + error.what());
  }
}

bool has_atlas(const LoadedJob& job, Pass pass) { return job.series().sheet && pass == Pass::kColor; }

/// A page of a sheet also keeps what is known only once it is drawn: how many pages there are, its size, and a stamp
/// of its atlas, which covers the atlas's name for the picture too.
std::string page_stamp(const std::string& stamp, const Outcome& outcome, std::string_view atlas) {
  return fmt::format("{} {} {} {} {}", stamp, outcome.pages, outcome.width, outcome.height,
                     stamp_of_text(outcome.output.filename().string().append(atlas)));
}

}  // namespace

bool Saver::is_up_to_date(const LoadedJob& job, const std::string& stamp, Outcome& outcome) const {
  const std::string found = read_stamp(outcome.output);
  if (!job.series().sheet) {
    return found == stamp;
  }
  Outcome page = outcome;
  std::string ignored;
  std::istringstream(found) >> ignored >> page.pages >> page.width >> page.height;
  const std::filesystem::path atlas = destination_.atlas(job.job(), outcome.page);
  const bool reads_atlas = has_atlas(job, outcome.pass) && is_atlas_file(atlas);
  if (found != page_stamp(stamp, page, reads_atlas ? read_file(atlas) : "")) {
    return false;
  }
  outcome = std::move(page);
  return true;
}

std::optional<Image> Saver::save(LoadedJob& job, Outcome& outcome) {
  outcome.output = destination_.picture(job.job(), outcome.pass, outcome.page);
  const Encoding encoding = outcome.pass == Pass::kColor ? encoding_ : Encoding{.compression = encoding_.compression};
  std::string stamp = stamper_.stamp(job, outcome.pass, encoding);
  if (destination_.is_standard_output()) {
    if (job.page_count() > 1) {
      throw Error(
          fmt::format("-o -: standard output takes one picture, and this sheet has {} pages", job.page_count()));
    }
    Image image = draw_picture(job, outcome);
    write_standard_output(encode_picture(image, encoding, stamp));
    return image;
  }
  if (resume_ && is_up_to_date(job, stamp, outcome)) {
    return std::nullopt;
  }
  guard_.check(outcome.output, job);
  const Folders folders = destination_.makes_folders() ? Folders::kMake : Folders::kMustExist;
  if (job.series().animated) {
    write_output(outcome.output, draw_animated_picture(job.cells(), encoding, stamp), folders);
    return Image();
  }
  const std::filesystem::path atlas = destination_.atlas(job.job(), outcome.page);
  if (has_atlas(job, outcome.pass)) {
    guard_.check(atlas, job);
    refuse_foreign_atlas(atlas);
  }
  Image image = draw_picture(job, outcome);
  const std::string atlas_text =
      has_atlas(job, outcome.pass) ? make_atlas(job, destination_, outcome.page, {image.width(), image.height()}) : "";
  if (job.series().sheet) {
    stamp = page_stamp(stamp, outcome, atlas_text);
  }
  const std::string bytes = encode_output(image, encoding, stamp, outcome);
  if (const std::string_view loss = alpha_warning(image, encoding.format); !loss.empty()) {
    outcome.warnings.push_back(outcome.output.string().append(": ").append(loss));
  }
  // The atlas goes first, since the picture's stamp vouches for both.
  if (!atlas_text.empty()) {
    write_output(atlas, atlas_text, folders);
  }
  write_output(outcome.output, bytes, folders);
  return image;
}

}  // namespace celrast

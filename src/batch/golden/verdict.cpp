#include "batch/golden/verdict.h"

#include <algorithm>
#include <array>

#include "batch/output/output.h"
#include "celrast/error.h"
#include "image/png.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

constexpr std::array kKinds{kActual, kExpected, kDiff};

}  // namespace

fs::path evidence_path(fs::path picture, std::string_view kind) {
  return picture.replace_extension(std::string(kind) + ".png");
}

bool is_evidence(const fs::path& file) {
  return std::ranges::any_of(
      kKinds, [&](std::string_view kind) { return file.native().ends_with('.' + std::string(kind) + ".png"); });
}

void remove_evidence(const fs::path& picture) {
  for (const std::string_view kind : kKinds) {
    std::error_code ignored;
    fs::remove(evidence_path(picture, kind), ignored);
  }
}

Verdict::Verdict(const Image& actual, const fs::path& golden, const Tolerance& tolerance)
    : actual_(actual), tolerance_(tolerance) {
  std::error_code reported_on_reading;
  if (fs::status(golden, reported_on_reading).type() == fs::file_type::not_found) {
    return;
  }
  try {
    expected_ = read_png_exactly(golden);
    comparison_ = compare_exactly(ExactView(actual), ExactView(expected_), tolerance);
  } catch (const Error& error) {
    error_ = error.what();
  }
}

void Verdict::save_evidence(const fs::path& picture) const {
  write_output(evidence_path(picture, kActual), encode_png(actual_));
  if (comparison_) {
    write_output(evidence_path(picture, kExpected), encode_png(expected_.image));
    write_output(evidence_path(picture, kDiff),
                 encode_png(exact_difference_image(ExactView(actual_), ExactView(expected_), tolerance_)));
  }
}

}  // namespace celrast

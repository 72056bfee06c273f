#include "raster/frame/diagnostics.h"

namespace celrast {
namespace {

constexpr const char* kReachesPicture = ": a NaN made here reaches the picture";

}  // namespace

std::string FoundNan::warning(std::string_view picture) const {
  return place + kReachesPicture + ", first at pixel " + std::to_string(x) + "," + std::to_string(y) +
         std::string(picture) + "; it is drawn as 0, and \"celrast probe\" shows the variables there";
}

std::string FoundNan::pixel_art_warning() const {
  return place + kReachesPicture + "; it is drawn as 0, and a run without pixel art names a pixel to probe";
}

void Diagnostics::report_nan(int stage, int x, int y, const std::string& place) {
  const std::scoped_lock lock(mutex_);
  // Where two surfaces share the pixel, the choice must not depend on which came first.
  if (const std::uint64_t here = rank(stage, x, y); here < first_nan_ || (here == first_nan_ && place < nan_place_)) {
    first_nan_ = here;
    nan_place_ = place;
  }
}

std::optional<FoundNan> Diagnostics::first_nan() const {
  if (nan_place_.empty()) {
    return std::nullopt;
  }
  return FoundNan{nan_place_, static_cast<int>(first_nan_ & 0xFFFFU), static_cast<int>(first_nan_ >> 16U & 0xFFFFU)};
}

}  // namespace celrast

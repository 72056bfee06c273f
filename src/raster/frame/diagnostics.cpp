#include "raster/frame/diagnostics.h"

namespace celrast {

void Diagnostics::report_nan(int stage, int x, int y, const std::string& place) {
  const std::scoped_lock lock(mutex_);
  // Where two surfaces share the pixel, the choice must not depend on which came first.
  if (const std::uint64_t here = rank(stage, x, y); here < first_nan_ || (here == first_nan_ && place < nan_place_)) {
    first_nan_ = here;
    nan_place_ = place;
  }
}

std::vector<std::string> Diagnostics::warnings() const {
  if (nan_place_.empty()) {
    return {};
  }
  return {nan_place_ + ": a NaN made here reaches the picture, first at pixel " + std::to_string(first_nan_ & 0xFFFFU) +
          "," + std::to_string(first_nan_ >> 16U & 0xFFFFU) +
          "; it is drawn as 0, and \"celrast probe\" shows the variables there"};
}

}  // namespace celrast

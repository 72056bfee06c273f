#include "image/palette/palette.h"

#include "base/assert.h"

namespace celrast {

Palette::Palette(std::vector<Pixel> colors) : colors_(std::move(colors)), oklab_(colors_.size()) {
  CELRAST_ASSERT(!colors_.empty() && colors_.size() <= kMostColors);
  std::ranges::transform(colors_, oklab_.begin(), to_oklab);
}

PaletteMatcher::Match PaletteMatcher::operator()(Pixel pixel) {
  const std::uint32_t rgb = rgb_bits(pixel);
  Match& slot = recent_[rgb * 0x9E3779B1U >> (32 - kSlotBits)];  // Fibonacci hashing.
  if (slot.rgb != rgb) {
    const Float3 oklab = to_oklab(pixel);
    slot = {rgb, palette_.nearest(oklab), oklab};
  }
  return slot;
}

}  // namespace celrast

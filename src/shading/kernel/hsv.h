// Hue, saturation and value.
#pragma once

#include "simd/math.h"

namespace celrast::CELRAST_ISA {

/// Turns the hue by `degrees`, and multiplies saturation and value.
inline Color shift_hsv(const Color& color, float degrees, float saturation, float value) {
  const Float high = max_component(color);
  const Float spread = high - min(min(color.x, color.y), color.z);
  const Float per_sixth = 1.0F / max(spread, 1e-20F);
  const Float sixths =
      select(high == color.x, (color.y - color.z) * per_sixth,
             select(high == color.y, 2.0F + (color.z - color.x) * per_sixth, 4.0F + (color.x - color.y) * per_sixth)) +
      degrees / 60;
  const Float new_spread = min(spread * saturation, high);
  const auto channel = [&](float offset) {
    const Float k = sixths + offset - 6.0F * floor((sixths + offset) * (1.0F / 6));
    return (high - new_spread * saturate(min(k, 4.0F - k))) * value;
  };
  return {channel(5), channel(3), channel(1)};
}

}  // namespace celrast::CELRAST_ISA

// Oklab, Björn Ottosson's perceptual colour space (2020), in which equal distances look about equally different.
#pragma once

#include <span>

#include "base/vector.h"
#include "celrast/image.h"

namespace celrast {

/// x is the lightness, from 0 to 1; y runs from green to red, and z from blue to yellow. Alpha is ignored.
Float3 to_oklab(Pixel pixel);

/// The opaque pixel of that colour, clipped to what sRGB can show.
Pixel from_oklab(const Float3& color);

inline float distance_squared(const Float3& a, const Float3& b) { return dot(a - b, a - b); }

/// The index of the nearest of `colors`, which is not empty; the first, if several are.
int nearest_color(std::span<const Float3> colors, const Float3& color);

/// An 8-bit sRGB level as linear light, from 0 to 1.
double linear_light(std::uint8_t level);

/// The 8-bit sRGB level nearest to an amount of linear light.
std::uint8_t srgb_level(double light);

}  // namespace celrast

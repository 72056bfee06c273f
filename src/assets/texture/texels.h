// Single texels of a decoded picture, for code that studies or combines pictures before anything is drawn.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "assets/texture/texture.h"

namespace celrast {

/// Red, green, blue and alpha as the file stores them, from 0 to 255.
using Texel8 = std::array<std::uint8_t, 4>;

inline std::size_t texel_count(const Picture& picture) { return std::size_t{1} * picture.width * picture.height; }

/// `index` counts row by row from the top. A 16-bit picture gives its high bytes.
inline Texel8 texel_at(const Picture& picture, std::size_t index) {
  Texel8 texel{};
  for (std::size_t channel = 0; channel < texel.size(); ++channel) {
    texel[channel] = picture.rgba16.empty() ? picture.rgba8[4 * index + channel]
                                            : static_cast<std::uint8_t>(picture.rgba16[4 * index + channel] >> 8U);
  }
  return texel;
}

inline Texel8 texel_at(const Picture& picture, int x, int y) {
  return texel_at(picture, static_cast<std::size_t>(y) * picture.width + x);
}

/// The texel that lies under texel (x, y) of another picture, if the two are stretched to one size.
inline Texel8 texel_under(const Picture& picture, const Picture& other, int x, int y) {
  return texel_at(picture, x * picture.width / other.width, y * picture.height / other.height);
}

}  // namespace celrast

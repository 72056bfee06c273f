#include "compose/over.h"

#include <cmath>

#include "image/palette/oklab.h"

namespace celrast {

Pixel encode_pixel(const Double3& color, double alpha, ColorSpace space) {
  const auto plain = [](double value) {
    return static_cast<std::uint8_t>(std::floor(std::clamp(value, 0.0, 1.0) * 255 + 0.5));
  };
  const auto level = [&](double value) { return space == ColorSpace::kLinear ? srgb_level(value) : plain(value); };
  return plain(alpha) == 0 ? Pixel{} : Pixel{level(color.x), level(color.y), level(color.z), plain(alpha)};
}

Double3 decode_color(Pixel pixel, ColorSpace space) {
  const auto value = [&](std::uint8_t level) {
    return space == ColorSpace::kLinear ? linear_light(level) : level / 255.0;
  };
  return {value(pixel.r), value(pixel.g), value(pixel.b)};
}

Pixel over(Pixel top, Pixel bottom, ColorSpace space) {
  if (top.a == 0) {
    return bottom;
  }
  if (top.a == 255 || bottom.a == 0) {
    return top;
  }
  const double upper = top.a / 255.0;
  const double lower = bottom.a / 255.0 * (1 - upper);
  const Double3 sum = decode_color(top, space) * upper + decode_color(bottom, space) * lower;
  return encode_pixel(sum * (1 / (upper + lower)), upper + lower, space);
}

}  // namespace celrast

#include "image/palette/oklab.h"

#include <bit>
#include <limits>

#include "base/portable_math.h"

namespace celrast {
namespace {

/// By Halley's method, since the C library's cbrt may differ in its last bit from one machine to the next.
double cube_root(double x) {
  if (x <= 0) {
    return 0;
  }
  // Dividing the bits by three divides the exponent by three, and the constant restores its bias.
  auto root = std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) / 3 + (std::uint64_t{682} << 52U));
  for (int round = 0; round < 2; ++round) {
    const double cube = root * root * root;
    root *= (cube + 2 * x) / (2 * cube + x);
  }
  return root;
}

}  // namespace

double linear_light(std::uint8_t level) {
  static const std::array<double, 256> table = [] {
    std::array<double, 256> lights{};
    for (std::size_t i = 0; i < lights.size(); ++i) {
      lights[i] = portable::srgb_decode(static_cast<double>(i) / 255);
    }
    return lights;
  }();
  return table[level];
}

std::uint8_t srgb_level(double light) {
  static const std::array<double, 255> borders = [] {
    std::array<double, 255> lights{};
    for (std::size_t i = 0; i < lights.size(); ++i) {
      lights[i] = portable::srgb_decode((static_cast<double>(i) + 0.5) / 255);
    }
    return lights;
  }();
  return static_cast<std::uint8_t>(std::ranges::upper_bound(borders, light) - borders.begin());
}

Float3 to_oklab(Pixel pixel) {
  const Double3 rgb{linear_light(pixel.r), linear_light(pixel.g), linear_light(pixel.b)};
  const Double3 cones{cube_root(dot(rgb, {0.4122214708, 0.5363325363, 0.0514459929})),
                      cube_root(dot(rgb, {0.2119034982, 0.6806995451, 0.1073969566})),
                      cube_root(dot(rgb, {0.0883024619, 0.2817188376, 0.6299787005}))};
  return to_float({dot(cones, {0.2104542553, 0.7936177850, -0.0040720468}),
                   dot(cones, {1.9779984951, -2.4285922050, 0.4505937099}),
                   dot(cones, {0.0259040371, 0.7827717662, -0.8086757660})});
}

Pixel from_oklab(const Float3& color) {
  const auto cone = [&](const Double3& weights) {
    const double root = dot(to_double(color), weights);
    return root * root * root;
  };
  const Double3 cones{cone({1, 0.3963377774, 0.2158037573}), cone({1, -0.1055613458, -0.0638541728}),
                      cone({1, -0.0894841775, -1.2914855480})};
  return {srgb_level(dot(cones, {4.0767416621, -3.3077115913, 0.2309699292})),
          srgb_level(dot(cones, {-1.2684380046, 2.6097574011, -0.3413193965})),
          srgb_level(dot(cones, {-0.0041960863, -0.7034186147, 1.7076147010})), 255};
}

int nearest_color(std::span<const Float3> colors, const Float3& color) {
  int best = 0;
  float least = std::numeric_limits<float>::infinity();
  for (int i = 0; i < std::ssize(colors); ++i) {
    if (const float distance = distance_squared(color, colors[i]); distance < least) {
      least = distance;
      best = i;
    }
  }
  return best;
}

}  // namespace celrast

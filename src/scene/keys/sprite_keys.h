// `ground` and `pixel_art`.
#pragma once

#include <memory>
#include <optional>

#include "image/palette/palette.h"
#include "image/pixel_art/pixel_lines.h"

namespace celrast {

class Keys;
class Sources;

struct GroundKeys {
  std::optional<double> height;
  Pixel color{};  ///< Of a shadow that takes away all the light.
};

GroundKeys read_ground(Keys& keys);

struct PixelArt {
  std::shared_ptr<const Palette> palette;  ///< The user's; or null, to choose `color_count` colours.
  int color_count = 0;
  PixelLines lines = PixelLines::kAll;
  Pixel line_color{};
  float dither = 0;
  int scale = 1;
};

PixelArt read_pixel_art(Keys& keys, Sources& sources);

}  // namespace celrast

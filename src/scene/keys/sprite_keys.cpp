#include "scene/keys/sprite_keys.h"

#include <cmath>

#include "scene/keys/keys.h"
#include "scene/keys/sources.h"

namespace celrast {
namespace {

Pixel picked_pixel(const Double3& rgb, double alpha) {
  const auto level = [](double value) {
    return static_cast<std::uint8_t>(std::floor(std::clamp(value, 0.0, 1.0) * 255 + 0.5));
  };
  return {level(rgb.x), level(rgb.y), level(rgb.z), level(alpha)};
}

}  // namespace

GroundKeys read_ground(Keys& keys) {
  GroundKeys ground;
  ground.height = keys.optional_number("height", "the objects' lowest point at rest", {},
                                       "Where the floor is along Y. An atlas's pivot lies on it.");
  const PickedColor color =
      keys.optional_color("color", "`\"#00000080\"`", "The shadow's colour and opacity, where no light at all is left.")
          .value_or(PickedColor{{}, 0.5});
  ground.color = picked_pixel(color.rgb, color.alpha);
  return ground;
}

PixelArt read_pixel_art(Keys& keys, Sources& sources) {
  static constexpr std::array<std::string_view, 3> kLines = {"all", "outline", "none"};
  constexpr KeyType kPaletteType{
      "a number of colours, from 2 to 256, or a path",
      R"({"anyOf": [{"type": "integer", "minimum": 2, "maximum": 256}, {"type": "string"}]})"};
  constexpr int kDefaultColors = 16;
  PixelArt art{.color_count = kDefaultColors};
  if (const Value* palette =
          keys.value<double, std::string>("palette", kPaletteType, "`16`",
                                          "At most so many colours, the lines' among them, chosen once for a series; "
                                          "or those of a .gpl, .pal, .txt, .hex or PNG file.")) {
    const double* count = std::get_if<double>(&palette->data);
    if (count == nullptr) {
      art.palette = sources.palette(*palette);
    } else if (*count >= 2 && *count <= Palette::kMostColors && *count == std::floor(*count)) {
      art.color_count = static_cast<int>(*count);
    } else {
      keys.refuse("palette", *palette, kPaletteType.words);
    }
  }
  art.lines = static_cast<PixelLines>(keys.choice(
      "lines", kLines, 0, "One-pixel lines round the silhouette and where parts overlap, or only the first, or none."));
  art.line_color = picked_pixel(
      keys.color("line_color", {{0x20 / 255.0, 0x14 / 255.0, 0x18 / 255.0}}, "With a palette file, its nearest colour.")
          .rgb,
      1);
  art.dither = static_cast<float>(
      keys.number("dither", 0, {0, 1}, "How much of a gradient between two tones is filled with an ordered pattern."));
  art.scale = keys.integer("scale", art.scale, {1, 64}, "Enlarges the finished picture by whole pixels.");
  return art;
}

}  // namespace celrast

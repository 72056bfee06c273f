#include "assets/formats/common/map_reader.h"

#include <algorithm>

#include "assets/model/material_keys.h"
#include "assets/texture/texels.h"

namespace celrast {

bool looks_like_normal_map(const Picture& picture) {
  constexpr std::size_t kSamples = 997;
  std::size_t bluish = 0;
  for (std::size_t i = 0; i < kSamples; ++i) {
    const Texel8 texel = texel_at(picture, i * texel_count(picture) / kSamples);
    bluish += texel[2] > 32 + std::min(texel[0], texel[1]) ? 1 : 0;
  }
  // An atlas may be mostly empty.
  return bluish > kSamples / 8;
}

Coverage MapReader::coverage(const PicturePointer& picture) {
  const auto [known, is_new] = coverages_.try_emplace(picture, Coverage::kFull);
  if (is_new) {
    std::size_t clear = 0;
    std::size_t solid = 0;
    for (std::size_t pixel = 0; pixel < texel_count(*picture); ++pixel) {
      const std::uint8_t alpha = texel_at(*picture, pixel)[3];
      clear += alpha < 16 ? 1 : 0;
      solid += alpha >= 240 ? 1 : 0;
    }
    const std::size_t between = texel_count(*picture) - clear - solid;
    if (solid < texel_count(*picture)) {
      known->second = 2 * between < std::min(clear, solid) ? Coverage::kCutOut : Coverage::kGraded;
    }
  }
  return known->second;
}

MapReader::PicturePointer MapReader::with_opacity(const PicturePointer& color, const PicturePointer& opacity) {
  // Blender names the colour picture twice to say that its alpha counts.
  if (color == opacity) {
    return color;
  }
  PicturePointer& known = merged_[{color, opacity}];
  if (!known) {
    const Picture& larger = color && texel_count(*color) > texel_count(*opacity) ? *color : *opacity;
    const std::size_t alpha_channel = coverage(opacity) == Coverage::kFull ? 1 : 3;
    Picture merged{larger.width, larger.height, std::vector<std::uint8_t>(4 * texel_count(larger), 255)};
    std::uint8_t* out = merged.rgba8.data();
    for (int y = 0; y < merged.height; ++y) {
      for (int x = 0; x < merged.width; ++x, out += 4) {
        if (color) {
          std::copy_n(texel_under(*color, merged, x, y).begin(), 3, out);
        }
        out[3] = texel_under(*opacity, merged, x, y)[alpha_channel];
      }
    }
    known = std::make_shared<const Picture>(std::move(merged));
  }
  return known;
}

void MapReader::settle_alpha(ModelMaterial& material, double opacity) {
  const auto opacity_map = material.maps.extract("opacity");
  if (opacity_map) {
    ModelMap& texture = material.maps.try_emplace("texture", ModelMap{}).first->second;
    if (!texture.picture) {
      texture = opacity_map.mapped();
      texture.picture = nullptr;
    }
    texture.picture = with_opacity(texture.picture, opacity_map.mapped().picture);
  }
  const auto texture = material.maps.find("texture");
  const Coverage alpha = texture != material.maps.end() ? coverage(texture->second.picture) : Coverage::kFull;
  // Games keep gloss and the like in a texture's alpha, so without an opacity map only a clear cut-out counts.
  if (opacity < 1 || (opacity_map && alpha == Coverage::kGraded)) {
    set_key(material, "alpha_mode", std::string("blend"));
  } else if (alpha == Coverage::kCutOut) {
    set_key(material, "alpha_mode", std::string("mask"));
  }
}

}  // namespace celrast

#include "scene/auto/facet_alpha.h"

#include <algorithm>
#include <cmath>
#include "assets/model/material_keys.h"

namespace celrast {
namespace {

int wrapped_texel(double place, int size, Wrap wrap) {
  const double period = wrap == Wrap::kMirror ? 2.0 * size : size;
  if (wrap != Wrap::kClamp) {
    place -= std::floor(place / period) * period;
    place = place > size ? period - place : place;
  }
  return place > 0 ? static_cast<int>(std::min(place, size - 1.0)) : 0;
}

}  // namespace

AlphaKeys::AlphaKeys(const ModelMaterial& material) {
  if (const Value* mode = material.keys.find("alpha_mode")) {
    blended = std::get<std::string>(mode->data) == "blend";
    masked = std::get<std::string>(mode->data) == "mask";
  }
  if (const Value* given = material.keys.find("alpha_cutoff")) {
    cutoff = std::get<double>(given->data);
  }
  opacity = linear_color(material, "color").value_or(Rgba{1, 1, 1, 1})[3];
  if (const auto map = material.maps.find("texture"); map != material.maps.end()) {
    texture = &map->second;
  }
}

TexelSamples::TexelSamples(const Facet& facet, const ModelMap& map) : map_(map) {
  const Mesh& mesh = *facet.instance->mesh;
  const std::array<float, 6>& m = map.placement.transform;
  for (std::size_t corner = 0; corner < 3; ++corner) {
    const Float4 both = mesh.uvs.empty() ? Float4{} : mesh.uvs[mesh.indices[facet.first_corner + corner]];
    const double u = map.placement.uv_set == 0 ? both.x : both.z;
    const double v = map.placement.uv_set == 0 ? both.y : both.w;
    corners_[corner] = {(m[0] * u + m[1] * v + m[2]) * map.picture->width,
                        (1 - (m[3] * u + m[4] * v + m[5])) * map.picture->height, 0};
  }
  texels_ = length(cross(corners_[1] - corners_[0], corners_[2] - corners_[0])) / 2;
}

int TexelSamples::count() const { return texels_ > 2 ? static_cast<int>(std::min(2 * texels_, 96.0)) : 4; }

std::array<int, 2> TexelSamples::at(int index) const {
  // Roberts's R2 sequence covers the unit square evenly; the half outside the triangle is folded into it.
  double a = std::fmod(0.3 + index * 0.7548776662466927, 1.0);
  double b = std::fmod(0.3 + index * 0.5698402909980532, 1.0);
  if (a + b > 1) {
    a = 1 - a;
    b = 1 - b;
  }
  const Double3 place = corners_[0] + (corners_[1] - corners_[0]) * a + (corners_[2] - corners_[0]) * b;
  return {wrapped_texel(place.x, map_.picture->width, map_.wrap_u),
          wrapped_texel(place.y, map_.picture->height, map_.wrap_v)};
}

double most_vertex_alpha(const Facet& facet) {
  const Mesh& mesh = *facet.instance->mesh;
  const auto alpha = [&](std::size_t corner) { return mesh.colors[mesh.indices[facet.first_corner + corner]].w; };
  return mesh.colors.empty() ? 1 : std::max({alpha(0), alpha(1), alpha(2)});
}

}  // namespace celrast

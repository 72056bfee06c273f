#include "shading/light.h"

#include <algorithm>

#include "base/portable_math.h"

namespace celrast {

LightRig::LightRig(std::span<const Light> scene_lights, const Environment& ambient, const Double3& camera_position)
    : level_ambient((ambient.sky + ambient.ground) * 0.5F), ambient_per_y((ambient.sky - ambient.ground) * 0.5F) {
  for (const Light& light : scene_lights) {
    lights.push_back({.type = light.type,
                      .backwards = to_float(-light.direction),
                      .position = to_float(light.position - camera_position),
                      .color = light.color,
                      .inverse_range_squared = static_cast<float>(1 / (light.range * light.range)),
                      .cos_outer = static_cast<float>(portable::cos_degrees(light.angle / 2)),
                      .cos_inner = static_cast<float>(portable::cos_degrees(light.inner_angle / 2))});
  }
}

bool LightRig::has_lamps() const {
  return std::any_of(lights.begin(), lights.end(),
                     [](const PlacedLight& light) { return light.type != LightType::kDirectional; });
}

}  // namespace celrast

#include "shading/light.h"

#include "base/portable_math.h"

namespace celrast {

LightRig::LightRig(std::span<const Light> scene_lights, const Environment& ambient, const Double3& camera_position)
    : environment(ambient) {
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

}  // namespace celrast

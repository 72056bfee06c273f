#include "scene/keys/lights.h"

#include "base/limits.h"
#include "scene/keys/sections.h"
#include "scene/syntax/document.h"

namespace celrast {

double key_light_intensity(ColorSpace space) { return 1 - to_working_space(kDefaultAmbient, space).x; }

SceneLight read_light(Keys& keys, ColorSpace space) {
  static constexpr std::array<std::string_view, 3> kTypes = {"directional", "point", "spot"};
  SceneLight result;
  Light& light = result.light;
  light.type = static_cast<LightType>(keys.choice("type", kTypes, 0, "The kind of light."));
  light.direction = keys.direction("direction", light.direction,
                                   "Directional and spot: the way the light travels. Any length but zero.");
  result.from_camera = keys.optional_pair(
      "from_camera", "",
      "Directional, with no `direction`: the light follows the camera, this many degrees to its right and above it.");
  light.position = keys.vector("position", light.position, "Point and spot: where the light is.");
  const Float3 color = to_working_space(keys.color("color", {{1, 1, 1}}, "The light's colour.").rgb, space);
  double intensity = keys.number("intensity", 1, {0, limits::kColor}, "Multiplies the decoded colour.");
  light.range = keys.number("range", light.range, {.low = 0, .above_low = true},
                            "Point and spot: the distance at which the light ends.");
  light.angle = keys.number("angle", light.angle, {0, 179, true}, "Spot: the full angle of the cone.");
  light.inner_angle = keys.optional_number("inner_angle", "0.8 × `angle`", {0, 179},
                                           "Spot: the full angle of the cone at full strength.")
                          .value_or(0.8 * light.angle);
  light.shadows = keys.flag("shadows", light.shadows, "Whether it casts shadows.");
  light.shadow_resolution = keys.optional_integer("shadow_resolution", "fitted", {16, limits::kShadowMapSide},
                                                  "Texels along the side of the shadow map. The bias is automatic.")
                                .value_or(0);

  if (light.inner_angle > light.angle) {
    keys.error("inner_angle", R"("inner_angle" must not be above "angle", which is )" + number_text(light.angle));
  }
  if (light.type == LightType::kDirectional) {
    keys.ignore("position", R"(on a directional light; give a "direction", or another "type")");
    keys.ignore("range", "on a directional light");
  }
  if (light.type == LightType::kPoint) {
    keys.ignore("direction", "on a point light");
  }
  if (light.type != LightType::kSpot) {
    keys.ignore("angle", R"(unless the light's "type" is "spot")");
  }
  if (light.type != LightType::kDirectional || keys.has("direction")) {
    keys.ignore("from_camera", "unless the light is directional and has no \"direction\"");
    result.from_camera.reset();
  }
  if (keys.made_by_program() && !keys.has("intensity")) {
    intensity = key_light_intensity(space);
  }
  light.color = color * static_cast<float>(intensity);
  return result;
}

std::vector<SceneLight> read_lights(const Value* list, ColorSpace space, Problems& problems) {
  static const Value default_list = default_lights();
  const std::vector<const Value*> tables = tables_in(list == nullptr ? &default_list : list, "lights", problems);
  std::vector<SceneLight> lights;
  if (tables.size() > limits::kLights) {
    problems.error(tables[limits::kLights]->location, "there are " + std::to_string(tables.size()) +
                                                          " lights; the limit is " + std::to_string(limits::kLights));
    return lights;
  }
  for (const Value* table : tables) {
    lights.push_back(read_table(table, problems, [&](Keys& keys) { return read_light(keys, space); }));
  }
  return lights;
}

Light aim_light(const SceneLight& light, const Camera& camera) {
  Light aimed = light.light;
  if (light.from_camera) {
    const auto [right, above] = *light.from_camera;
    const Double3 level = camera.right * portable::sin_degrees(right) - camera.forward * portable::cos_degrees(right);
    aimed.direction = -normalize(level * portable::cos_degrees(above) + camera.up * portable::sin_degrees(above));
  }
  return aimed;
}

}  // namespace celrast

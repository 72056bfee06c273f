#include "shading/compiler/ir/supplied.h"

#include "shading/compiler/ir/program.h"

namespace celrast::compiler {
namespace {

constexpr Supplied per_pixel(std::string_view name, Varying varying, int size, int first = 0,
                             Supplied::From from = Supplied::From::kVarying) {
  return {name, from, 4 * static_cast<int>(varying) + first, size, true, false};
}

constexpr Supplied per_frame(std::string_view name, int index, int size) {
  return {name, size == 16 ? Supplied::From::kMatrix : Supplied::From::kGlobal, index, size, true, true};
}

constexpr Supplied scene_picture(std::string_view name, Table table) {
  return {name, Supplied::From::kScene, static_cast<int>(table), 1, false, true};
}

constexpr std::array kSupplied{
    per_pixel("position", Varying::kPosition, 3),
    per_pixel("normal", Varying::kNormal, 3),
    per_pixel("object_position", Varying::kObjectPosition, 3),
    per_pixel("object_normal", Varying::kObjectNormal, 3),
    per_pixel("view_position", Varying::kPosition, 3, 0, Supplied::From::kViewPoint),
    per_pixel("view_normal", Varying::kNormal, 3, 0, Supplied::From::kViewVector),
    per_pixel("uv", Varying::kUvs, 2),
    per_pixel("uv2", Varying::kUvs, 2, 2),
    per_pixel("color", Varying::kColor, 4),
    per_pixel("tangent", Varying::kTangent, 4),
    per_pixel("albedo", Varying::kAlbedo, 4),
    per_pixel("light_direction", Varying::kLight, 3),
    per_pixel("light_color", Varying::kLight, 3, 3, Supplied::From::kLightColor),
    per_pixel("light_visibility", Varying::kLightVisibility, 1),
    Supplied{"ambient_color", Supplied::From::kGlobal, global::kAmbientColor, 3, true, false},

    Supplied{"uv", Supplied::From::kPicturePlace, 0, 2, false, true},
    scene_picture("scene_color", Table::kSceneColor),
    scene_picture("scene_depth", Table::kSceneDepth),
    scene_picture("scene_normal", Table::kSceneNormal),
    scene_picture("scene_id", Table::kSceneId),

    per_frame("resolution", global::kResolution, 2),
    per_frame("time", global::kTime, 1),
    per_frame("camera_position", global::kCameraPosition, 3),
    per_frame("view_matrix", global::kViewMatrix, 16),
    per_frame("projection_matrix", global::kProjectionMatrix, 16),
    per_frame("iResolution", global::kResolution, 3),
    per_frame("iTime", global::kTime, 1),
    per_frame("iGlobalTime", global::kTime, 1),
    per_frame("iFrame", global::kFrame, 1),

    per_pixel("celrast_surface.position", Varying::kSurfacePosition, 3),
    per_pixel("celrast_surface.normal", Varying::kSurfaceNormal, 3),
    per_pixel("celrast_surface.view", Varying::kSurfaceView, 3),
    per_pixel("celrast_surface.albedo", Varying::kAlbedo, 3),
    per_pixel("celrast_surface.alpha", Varying::kAlbedo, 1, 3),
    per_pixel("celrast_surface.uv", Varying::kUvs, 2),
    per_pixel("celrast_surface.uv2", Varying::kUvs, 2, 2),
    per_pixel("celrast_surface.color", Varying::kColor, 4),
    per_pixel("celrast_surface.tangent", Varying::kTangent, 4),
    per_pixel("celrast_light.direction", Varying::kLight, 3),
    per_pixel("celrast_light.falloff", Varying::kLight, 1, 3),
    per_pixel("celrast_light.visibility", Varying::kLightVisibility, 1),
    per_frame("celrast_light.color", global::kLightColor, 3),
    per_frame("celrast_light.directional", global::kLightIsDirectional, 1),
    per_frame("celrast_level_ambient", global::kLevelAmbient, 3),
    per_frame("celrast_ambient_per_y", global::kAmbientPerY, 3),
};

}  // namespace

const Supplied* find_supplied(std::string_view name, Stage stage) {
  for (const Supplied& supplied : kSupplied) {
    if (supplied.name == name && (stage == Stage::kMaterial ? supplied.for_materials : supplied.for_effects)) {
      return &supplied;
    }
  }
  return nullptr;
}

std::span<const Supplied> supplied_names() { return kSupplied; }

}  // namespace celrast::compiler

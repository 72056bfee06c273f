// Writing the keys of a ModelMaterial.
#pragma once

#include <array>
#include <string_view>

#include "assets/model/model.h"

namespace celrast {

/// Red, green, blue and alpha.
using Rgba = std::array<double, 4>;

/// A key may be inside a table, as "outline.width" is.
void set_key(ModelMaterial& material, std::string_view key, decltype(Value::data) value);

/// A colour as a picker shows it.
void set_color(ModelMaterial& material, std::string_view key, const Rgba& picked);

void set_linear_color(ModelMaterial& material, std::string_view key, const Rgba& linear);

/// None if the material has no such key.
std::optional<Rgba> linear_color(const ModelMaterial& material, std::string_view key);

/// KHR_texture_transform's offset, scale and rotation as a MapPlacement::transform, whose v runs the other way.
std::array<float, 6> gltf_uv_transform(std::array<double, 2> offset, std::array<double, 2> scale, double radians);

/// For OBJ, STL and PLY, which say nothing of sides and are often open or wound both ways.
ModelMaterial two_sided_material(std::string name);

}  // namespace celrast

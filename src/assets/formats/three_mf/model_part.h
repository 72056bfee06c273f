// One model part of a package: the core specification, with the materials and production extensions.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "assets/formats/three_mf/package.h"
#include "assets/model/material_keys.h"
#include "assets/model/model_data.h"

namespace celrast::three_mf {

inline constexpr std::uint32_t kNoGroup = 0xFFFFFFFF;

/// An entry of a property group for each corner of a triangle.
struct Property {
  std::uint32_t group = kNoGroup;
  std::array<std::uint32_t, 3> entries{};
};

/// A list of what triangles can be coloured with.
struct PropertyGroup {
  enum class Kind { kMaterials, kColors, kTextureCoordinates, kLayers };
  Kind kind = Kind::kColors;
  std::vector<Rgba> colors;        ///< Of materials and colours, as a picker shows them.
  std::vector<std::string> names;  ///< Of materials.
  std::uint32_t texture = 0;
  std::vector<Float2> uvs;
  std::vector<std::uint32_t> layers;                      ///< Other groups, from the bottom up.
  std::vector<bool> multiplies;                           ///< For each layer: whether it multiplies, or else covers.
  std::vector<std::vector<std::uint32_t>> layer_entries;  ///< For each entry: one in each layer.
};

struct TextureResource {
  std::string part;
  ModelMap map;  ///< Without its picture.
};

/// An object placed in another, or on the build plate.
struct Placement {
  std::string part;  ///< Empty for the part that holds the placement.
  std::uint32_t object = 0;
  Affine transform;
};

struct Object {
  std::string name;
  Property property;  ///< For the triangles that have none.
  std::vector<Double3> vertices;
  std::vector<std::uint32_t> indices;          ///< In range.
  std::vector<Property> properties;            ///< By triangle, up to the last that has one.
  std::map<std::uint32_t, std::string> paint;  ///< By triangle; see paint.h.
  std::vector<Placement> components;
};

struct ModelPart {
  std::string where;  ///< The file and the part, for messages.
  double metres_per_unit = 0.001;
  std::map<std::uint32_t, Object> objects;
  std::map<std::uint32_t, PropertyGroup> groups;
  std::map<std::uint32_t, TextureResource> textures;
  std::vector<Placement> build;
};

/// What all the parts read so far add up to, for the limits.
struct Totals {
  std::int64_t vertices = 0;
  std::int64_t triangles = 0;
  std::int64_t others = 0;  ///< Objects, placements, groups and the entries of groups.
};

/// Throws Error.
ModelPart read_model_part(Model& model, Package& package, std::string_view name, Totals& totals);

/// From "#RRGGBB" or "#RRGGBBAA".
std::optional<Rgba> parse_hex_color(std::string_view text);

}  // namespace celrast::three_mf

#include "assets/formats/gltf/pointers.h"

#include <charconv>

#include "assets/formats/gltf/maps.h"
#include "assets/model/material_keys.h"

namespace celrast::gltf {
namespace {

/// Takes `start` off the pointer, if it begins so.
bool take_prefix(std::string_view& pointer, std::string_view start) {
  const bool found = pointer.starts_with(start);
  pointer.remove_prefix(found ? start.size() : 0);
  return found;
}

/// Takes `list` and the number after it off the pointer, if it begins so and the number is below `count`.
std::optional<std::size_t> take_index(std::string_view& pointer, std::string_view list, std::size_t count) {
  std::string_view rest = pointer;
  std::size_t index = 0;
  if (!take_prefix(rest, list)) {
    return std::nullopt;
  }
  const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), index);
  if (error != std::errc() || index >= count) {
    return std::nullopt;
  }
  pointer = rest.substr(stop - rest.data());
  return index;
}

struct MapPlace {
  std::string_view pointer;
  const char* key;
  Field transform;
};

std::vector<MapPlace> map_places(const spec::Material& source) {
  const Field diffuse = source.extensions["KHR_materials_pbrSpecularGlossiness"]["diffuseTexture"];
  return {
      {"/pbrMetallicRoughness/baseColorTexture", "texture", TextureUse::of(source.base_color_texture).transform},
      {"/extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture", "texture", TextureUse::of(diffuse).transform},
      {"/emissiveTexture", "emission_map", TextureUse::of(source.emissive_texture).transform},
      {"/normalTexture", "normal_map", TextureUse::of(source.normal_texture).transform}};
}

std::optional<MaterialTarget> find_transform_target(const spec::Material& source, std::size_t material,
                                                    std::string_view pointer) {
  for (const MapPlace& place : map_places(source)) {
    std::string_view rest = pointer;
    if (!take_prefix(rest, place.pointer) || !take_prefix(rest, "/extensions/KHR_texture_transform/")) {
      continue;
    }
    const auto [move_u, move_v] = place.transform["offset"].numbers<2>({0, 0});
    const auto [scale_u, scale_v] = place.transform["scale"].numbers<2>({1, 1});
    const MaterialTrack track{material,
                              MaterialTrack::Kind::kTransform,
                              place.key,
                              {move_u, move_v, scale_u, scale_v, place.transform["rotation"].number(0)}};
    if (rest == "offset" || rest == "scale") {
      return MaterialTarget{track, rest == "offset" ? 0U : 2U, 2};
    }
    if (rest == "rotation") {
      return MaterialTarget{track, 4, 1};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<NodeTarget> find_node_target(const Model& model, const spec::File& gltf,
                                           std::span<const std::size_t> places, std::string_view pointer) {
  using enum Channel::Path;
  NodeTarget target;
  if (const std::optional<std::size_t> node = take_index(pointer, "/nodes/", places.size())) {
    target.nodes = {places[*node]};
    if (const auto weight = take_index(pointer, "/weights/", model.nodes[places[*node]].rest.weights.size())) {
      return pointer.empty() ? std::optional(NodeTarget{target.nodes, kOneWeight, *weight}) : std::nullopt;
    }
  } else if (const auto mesh = take_index(pointer, "/meshes/", gltf.meshes.size()); mesh && pointer == "/weights") {
    // A mesh's weights serve the nodes that have none of their own.
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (gltf.nodes[i].mesh == static_cast<int>(*mesh) && gltf.nodes[i].weights.empty()) {
        target.nodes.push_back(places[i]);
      }
    }
  } else {
    return std::nullopt;
  }
  for (const auto& [name, path] :
       {std::pair("/translation", kTranslation), std::pair("/rotation", kRotation), std::pair("/scale", kScale),
        std::pair("/weights", kWeights), std::pair("/extensions/KHR_node_visibility/visible", kVisibility)}) {
    if (pointer == name) {
      target.path = path;
      return target;
    }
  }
  return std::nullopt;
}

std::optional<MaterialTarget> find_material_target(const Model& model, const spec::File& gltf,
                                                   std::string_view pointer) {
  using enum MaterialTrack::Kind;
  const std::optional<std::size_t> material = take_index(pointer, "/materials/", gltf.materials.size());
  if (!material) {
    return std::nullopt;
  }
  const spec::Material& source = gltf.materials[*material];
  if (pointer == "/pbrMetallicRoughness/baseColorFactor") {
    // What transmission took from the file's alpha, it takes from the animated one too.
    const double alpha = source.base_color_factor[3];
    const double kept = alpha > 0 ? linear_color(model.materials[*material], "color").value()[3] / alpha : 1;
    return MaterialTarget{{*material, kColor, "color", {1, 1, 1, 1, 1, kept}}, 0, 4};
  }
  const bool is_strength = pointer == "/extensions/KHR_materials_emissive_strength/emissiveStrength";
  if (is_strength || pointer == "/emissiveFactor") {
    const std::array<double, 3>& factor = source.emissive_factor;
    const double strength = source.extensions["KHR_materials_emissive_strength"]["emissiveStrength"].number(1);
    const MaterialTrack track{*material, kColor, "emission", {factor[0], factor[1], factor[2], 1, strength, 1}};
    return MaterialTarget{track, is_strength ? 4U : 0U, is_strength ? 1 : 3};
  }
  if (pointer == "/alphaCutoff" || pointer == "/normalTexture/scale") {
    return MaterialTarget{
        {*material, kNumber, pointer == "/alphaCutoff" ? "alpha_cutoff" : "normal_strength", {0}}, 0, 1};
  }
  return find_transform_target(source, *material, pointer);
}

}  // namespace celrast::gltf

#include "assets/formats/fbx/materials.h"

#include <algorithm>

#include "assets/model/assemble.h"
#include "assets/model/material_keys.h"
#include "base/limits.h"
#include "base/portable_math.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

/// The properties in which a PBR material keeps its values. Each name follows `prefix`.
struct PbrNames {
  std::string_view prefix;
  std::string_view mark;  ///< A property that tells this kind of material from those after it in the list.
  std::string_view color;
  std::string_view color_weight;
  std::string_view opacity;
  std::string_view transmission;
  std::string_view emission;
  std::string_view emission_weight;
};

constexpr auto kPbrMaterials = std::to_array<PbrNames>({
    // Maya: Stingray PBS, OpenPBR, and Standard Surface or Arnold's.
    {"Maya|", "base_color", "base_color", "", "opacity", "", "emissive", "emissive_intensity"},
    {"Maya|", "baseWeight", "baseColor", "baseWeight", "geometryOpacity", "transmissionWeight", "emissionColor",
     "emissionLuminance"},
    {"Maya|", "baseColor", "baseColor", "base", "opacity", "transmission", "emissionColor", "emission"},
    // 3ds Max: OpenPBR, Physical, glTF, and the metal-rough and specular-gloss PBR materials.
    {"3dsMax|Parameters|", "emission_weight", "base_color", "base_weight", "", "transmission_weight", "emission_color",
     "emission_weight"},
    {"3dsMax|Parameters|", "base_color", "base_color", "base_weight", "", "transparency", "emit_color", "emission"},
    {"3dsMax|main|", "emissionColor", "baseColor", "", "", "", "emissionColor", ""},
    {"3dsMax|main|", "baseColor", "baseColor", "", "", "", "emit_color", ""},
    {"3dsMax|main|", "basecolor", "basecolor", "", "", "", "emit_color", ""},
});

/// A property that textures are connected to, by the last part of its name.
struct MapSlot {
  std::string_view property;
  std::string_view key;
  std::string_view switched_by;  ///< A property beside it that turns the map off. 3ds Max adds "_on" to the name.
  bool may_hold_heights = false;
};

/// Where two slots feed one key, the earlier wins.
constexpr auto kMapSlots = std::to_array<MapSlot>({
    {"TEX_color_map", "texture", "use_color_map"},
    {"baseColor", "texture"},
    {"base_color_map", "texture"},
    {"baseColorMap", "texture"},
    {"DiffuseColor", "texture"},
    {"opacity_map", "opacity"},
    {"cutout_map", "opacity"},
    {"geometry_opacity_map", "opacity"},
    {"AlphaMap", "opacity"},
    {"opacity", "opacity"},
    {"geometryOpacity", "opacity"},
    {"TransparentColor", "opacity"},
    {"TransparencyFactor", "opacity"},
    {"TEX_normal_map", "normal_map", "use_normal_map"},
    {"norm_map", "normal_map"},
    {"normalMap", "normal_map"},
    {"geometry_normal_map", "normal_map"},
    {"NormalMap", "normal_map"},
    {"normalCamera", "normal_map", "", true},
    {"bump_map", "normal_map", "", true},
    {"Bump", "normal_map", "", true},
    {"TEX_emissive_map", "emission_map", "use_emissive_map"},
    {"emissionColor", "emission_map"},
    {"emit_color_map", "emission_map"},
    {"emission_color_map", "emission_map"},
    {"emissionMap", "emission_map"},
    {"EmissiveColor", "emission_map"},
    {"EmissiveFactor", "emission_map"},
});

double mean(const Double3& v) { return (v.x + v.y + v.z) / 3; }

Materials::Values read_phong(const Object& source, bool is_linear) {
  const auto linear = [&](const Double3& color) {
    const auto decode = [](double picked) { return portable::srgb_decode(std::clamp(picked, 0.0, limits::kColor)); };
    return is_linear ? color : Double3{decode(color.x), decode(color.y), decode(color.z)};
  };
  Materials::Values values;
  values.color = linear(source.vector("DiffuseColor", source.vector("Diffuse", {0.8, 0.8, 0.8}))) *
                 source.number("DiffuseFactor", 1);
  values.emission_factor = source.number("EmissiveFactor", 1);
  values.emission = linear(source.vector("EmissiveColor", {})) * values.emission_factor;
  // Maya keeps transparency in the colour and 3ds Max in the factor, and most programs also write the outcome.
  const double transparency =
      source.number("TransparencyFactor", 0) * mean(source.vector("TransparentColor", {1, 1, 1}));
  values.opacity = source.own("Opacity").number(Object::kValue, transparency < 1 ? 1 - transparency : 1);
  return values;
}

Materials::Values read_pbr(const Object& source, const PbrNames& names) {
  const auto property = [&](std::string_view name) { return std::string(names.prefix) + std::string(name); };
  // A colour that is stored as one number is a grey.
  const auto color = [&](std::string_view name, double absent) {
    const double first = source.number(property(name), absent);
    return source.vector(property(name), {first, first, first});
  };
  Materials::Values values;
  values.color = color(names.color, 1) * source.number(property(names.color_weight), 1);
  values.emission_factor = source.number(property(names.emission_weight), 1);
  if (names.emission_weight.ends_with("Luminance")) {
    values.emission_factor /= 1000;  // Nits, of which OpenPBR takes a thousand for white.
  }
  values.emission = color(names.emission, 0) * values.emission_factor;
  // Glass is drawn as a thin tint, as glTF's is.
  const double clearness = std::clamp(source.number(property(names.transmission), 0), 0.0, 1.0);
  values.opacity = mean(color(names.opacity, 1)) * (1 - 0.75 * clearness);
  return values;
}

Materials::Values read_values(const Object& source, const std::string& generator) {
  for (const PbrNames& names : kPbrMaterials) {
    if (source.own(std::string(names.prefix) + std::string(names.mark))) {
      return read_pbr(source, names);
    }
  }
  // FBX names no colour space. These programs write the linear values that they render with, and others what their
  // colour pickers show.
  constexpr auto kLinearWriters = std::to_array<std::string_view>({"blender", "houdini", "maya", "mixamo", "unreal"});
  return read_phong(source, std::ranges::any_of(kLinearWriters, [&](std::string_view program) {
                      return lower_case(generator).find(program) != std::string::npos;
                    }));
}

const Object* texture_in(const Object& material, const MapSlot& slot) {
  for (const auto& [texture, property] : material.children) {
    const std::size_t last_part = property.rfind('|') + 1;
    if (property.substr(last_part) == slot.property && texture->kind().ends_with("Texture")) {
      const std::string switch_name = slot.switched_by.empty()
                                          ? std::string(property) + "_on"
                                          : std::string(property.substr(0, last_part)).append(slot.switched_by);
      return material.number(switch_name, 1) != 0 ? texture : nullptr;
    }
  }
  return nullptr;
}

}  // namespace

std::uint32_t Materials::add(const Object* source) {
  const auto [known, is_new] = places_.try_emplace(source, static_cast<std::uint32_t>(model_.materials.size()));
  if (is_new) {
    const std::string name = source != nullptr ? source->name() : "default";
    model_.materials.push_back(two_sided_material(name.empty() ? "material" + std::to_string(known->second) : name));
    pending_.emplace_back();
    if (source != nullptr) {
      pending_.back().values = read_values(*source, model_.info.generator);
      add_maps(*source);
    }
  }
  return known->second;
}

void Materials::add_maps(const Object& source) {
  ModelMaterial& material = model_.materials.back();
  Pending& pending = pending_.back();
  for (const MapSlot& slot : kMapSlots) {
    const std::string key(slot.key);
    const Object* texture = material.maps.contains(key) ? nullptr : texture_in(source, slot);
    std::optional<TextureUse> use = texture != nullptr ? textures_.read(*texture) : std::nullopt;
    if (!use) {
      continue;
    }
    pending.has_emission_map = pending.has_emission_map || key == "emission_map";
    pending.has_bump_map = pending.has_bump_map || slot.may_hold_heights;
    const auto set = std::ranges::find(pending.uv_sets, use->uv_set) - pending.uv_sets.begin();
    if (set == 2) {
      warn(model_, "the material " + quote(material.name) + " uses a third set of texture coordinates; its " + key +
                       " is not drawn");
      continue;
    }
    if (set == std::ssize(pending.uv_sets)) {
      pending.uv_sets.push_back(use->uv_set);
    }
    use->map.placement.uv_set = static_cast<int>(set);
    material.maps[key] = std::move(use->map);
  }
  // Stingray PBS takes its opacity from the alpha of its colour map, and places all its maps alike.
  if (source.number("Maya|use_opacity_map", 0) != 0 && material.maps.contains("texture")) {
    material.maps["opacity"] = material.maps["texture"];
  }
  if (source.own("Maya|uv_scale")) {
    const auto limited = [](double value) { return static_cast<float>(std::clamp(value, -1e9, 1e9)); };
    const Double3 scale = source.vector("Maya|uv_scale", {1, 1, 1});
    const Double3 move = source.vector("Maya|uv_offset", {});
    for (auto& [key, map] : material.maps) {
      map.placement.transform = {limited(scale.x), 0, limited(move.x), 0, limited(scale.y), limited(move.y)};
    }
  }
}

void Materials::finish() {
  textures_.decode();
  MapReader reader;
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    set_keys(pending_[i], model_.materials[i], reader);
  }
}

void Materials::set_keys(const Pending& pending, ModelMaterial& material, MapReader& reader) {
  if (!pending.values) {
    return;
  }
  // A map takes the place of the value that it is connected to; it does not multiply it.
  Values values = *pending.values;
  if (material.maps.contains("texture")) {
    values.color = {1, 1, 1};
    set_key(material, "vertex_colors", false);  // Beside a texture they are nearly always a game's masks.
  }
  if (material.maps.contains("opacity")) {
    values.opacity = 1;
  }
  if (pending.has_emission_map) {
    // Without the map that was to limit it, the emission would wash the whole surface out.
    values.emission = Double3{1, 1, 1} * (material.maps.contains("emission_map") ? values.emission_factor : 0);
  }
  set_linear_color(material, "color", {values.color.x, values.color.y, values.color.z, values.opacity});
  set_linear_color(material, "emission", {values.emission.x, values.emission.y, values.emission.z, 1});

  const auto normal_map = material.maps.find("normal_map");
  if (normal_map != material.maps.end() && pending.has_bump_map &&
      !looks_like_normal_map(*normal_map->second.picture)) {
    warn(model_, "the bump map of " + quote(material.name) + " holds heights, not normals, and is not drawn");
    material.maps.erase(normal_map);
  }
  reader.settle_alpha(material, values.opacity);
}

}  // namespace celrast::fbx

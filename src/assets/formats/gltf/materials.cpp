#include "assets/formats/gltf/materials.h"

#include "assets/formats/gltf/base_color.h"
#include "assets/formats/gltf/maps.h"
#include "assets/formats/gltf/mtoon.h"
#include "assets/model/material_keys.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

void read_surface(const spec::Material& source, Maps& maps, ModelMaterial& material) {
  Rgba color{1, 1, 1, 1};
  if (const Field glossy = source.extensions["KHR_materials_pbrSpecularGlossiness"]; glossy) {
    color = glossy["diffuseFactor"].numbers(color);
    maps.set("texture", TextureUse::of(glossy["diffuseTexture"]));
  } else {
    color = source.base_color_factor;
    maps.set("texture", TextureUse::of(source.base_color_texture));
  }
  if (source.alpha_mode == "MASK") {
    set_key(material, "alpha_mode", std::string("mask"));
    set_key(material, "alpha_cutoff", std::max(source.alpha_cutoff, 0.0));
  } else if (source.alpha_mode == "BLEND") {
    set_key(material, "alpha_mode", std::string("blend"));
  }
  set_linear_color(material, "color", color);
  set_key(material, "double_sided", source.double_sided);
}

void read_lighting(const spec::Material& source, Maps& maps, ModelMaterial& material) {
  maps.set("normal_map", TextureUse::of(source.normal_texture));
  if (source.normal_texture) {
    set_key(material, "normal_strength", source.normal_texture["scale"].number(1, -100, 100));
  }
  const double strength = source.extensions["KHR_materials_emissive_strength"]["emissiveStrength"].number(1);
  const std::array<double, 3>& factor = source.emissive_factor;
  set_linear_color(material, "emission", {factor[0] * strength, factor[1] * strength, factor[2] * strength, 1});
  maps.set("emission_map", TextureUse::of(source.emissive_texture));
}

}  // namespace

std::vector<int> read_materials(Model& model, const Document& document, Buffers& buffers) {
  Maps maps(model, document, buffers);
  const std::vector<Field> legacy = document.gltf.extensions["VRM"]["materialProperties"].items();
  std::vector<std::size_t> emitting;
  for (const spec::Material& source : document.gltf.materials) {
    const std::size_t index = model.materials.size();
    ModelMaterial& material = model.materials.emplace_back();
    material.name = source.name.empty() ? "material" + std::to_string(index) : source.name;
    if (source.alpha_mode != "OPAQUE" && source.alpha_mode != "MASK" && source.alpha_mode != "BLEND") {
      fail(model, item("materials", index), "has the unknown alphaMode " + quote(source.alpha_mode));
    }
    read_surface(source, maps, material);
    const Field unity = index < legacy.size() ? legacy[index] : Field();
    if (const Field mtoon = source.extensions["VRMC_materials_mtoon"]; mtoon) {
      read_lighting(source, maps, material);
      read_mtoon(mtoon, maps, material);
      read_uv_animation(mtoon, maps, model);
    } else if (unity["shader"].text() == "VRM/MToon") {
      read_legacy_mtoon(unity, maps, material);
      read_legacy_uv_animation(unity, maps, model);
    } else if (source.extensions.contains("KHR_materials_unlit") || unity["shader"].text().starts_with("VRM/Unlit")) {
      set_key(material, "shading", std::string("unlit"));
    } else {
      read_lighting(source, maps, material);
    }
    request_base_color_maps(source, index, maps);
    if (material.maps.contains("emission_map")) {
      emitting.push_back(index);
    }
  }
  model.materials.push_back({"default"});
  std::vector<int> second_uv_sets = maps.finish();
  for (std::size_t i = 0; i < document.gltf.materials.size(); ++i) {
    fold_into_base_color(document.gltf.materials[i], model.materials[i]);
  }

  // Without the map that was to limit it, the emission would wash the whole surface out.
  for (const std::size_t index : emitting) {
    if (!model.materials[index].maps.contains("emission_map")) {
      set_color(model.materials[index], "emission", {0, 0, 0, 1});
    }
  }
  finish_legacy_mtoon(model.materials);
  return second_uv_sets;
}

}  // namespace celrast::gltf

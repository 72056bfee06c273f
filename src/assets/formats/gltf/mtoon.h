// MToon materials, as the specifications at github.com/vrm-c/vrm-specification give them.
#pragma once

#include <span>

#include "assets/formats/gltf/maps.h"

namespace celrast::gltf {

/// From VRMC_materials_mtoon. `material` is the model's last, with the keys of the core format already set.
void read_mtoon(const Field& mtoon, Maps& maps, ModelMaterial& material);

/// The same from an entry of VRM 0.x's materialProperties, which holds a Unity material.
void read_legacy_mtoon(const Field& unity, Maps& maps, ModelMaterial& material);

/// Each notes the UV animation of the model's last material, if it has one, and sets its mask.
void read_uv_animation(const Field& mtoon, Maps& maps, Model& model);
void read_legacy_uv_animation(const Field& unity, Maps& maps, Model& model);

/// Gives a model that has UV animations but no clip an empty one, as long as their slowest cycle, so that it can play.
void add_uv_animation_clip(Model& model);

/// What remains to be done for those once their pictures are decoded.
void finish_legacy_mtoon(std::span<ModelMaterial> materials);

/// The material key for the name that VRM 1.0 or 0.x has for a colour; empty if there is none.
std::string_view color_key(std::string_view vrm_name);

/// Unity's offset and tiling, whose v runs as ours does, as a MapPlacement::transform.
std::array<float, 6> unity_transform(double move_u, double move_v, double scale_u, double scale_v);

}  // namespace celrast::gltf

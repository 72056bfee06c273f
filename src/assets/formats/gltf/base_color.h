// Two kinds of glTF material whose look is not in their base colour: specular-glossiness metals, and glass. Toon
// shading has only a base colour and an opacity, so both are folded into those.
#pragma once

#include "assets/formats/gltf/maps.h"

namespace celrast::gltf {

/// Asks for the further textures that fold_into_base_color() needs for this material.
void request_base_color_maps(const spec::Material& source, std::size_t material, Maps& maps);

/// Changes the material's colour, texture and alpha mode, and takes those further textures off it again.
void fold_into_base_color(const spec::Material& source, ModelMaterial& material);

}  // namespace celrast::gltf

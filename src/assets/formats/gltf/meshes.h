#pragma once

#include <span>

#include "assets/formats/gltf/container/accessors.h"

namespace celrast::gltf {

/// Adds one mesh to the model for each of the file's, with a part for each run of primitives of one material.
/// `second_uv_sets` says for each material which TEXCOORD set its maps know as the second. The last material is that
/// of primitives that have none.
void read_meshes(Model& model, const Document& document, Buffers& buffers, std::span<const int> second_uv_sets);

}  // namespace celrast::gltf

#pragma once

#include "assets/formats/gltf/container/buffers.h"

namespace celrast::gltf {

/// Adds the file's materials to the model, then one for primitives that have none.
/// Returns, for each, which TEXCOORD set its maps know as the second.
std::vector<int> read_materials(Model& model, const Document& document, Buffers& buffers);

}  // namespace celrast::gltf

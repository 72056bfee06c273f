// KHR_materials_variants: named sets of materials for one model, such as the colours that a shoe comes in.
#pragma once

#include "assets/formats/gltf/container/document.h"

namespace celrast::gltf {

/// Fills Model::variants and their names. A variant replaces whole materials, so where primitives share a material but
/// not its replacements, the document gets a copy of that material for each. So this comes before materials are read.
void read_variants(Model& model, spec::File& gltf);

}  // namespace celrast::gltf

#pragma once

#include <span>

#include "assets/formats/gltf/container/document.h"

namespace celrast::gltf {

/// Adds a VRM file's expressions, then one for each name of a morph target that they leave free. `places` has the
/// place in Model::nodes of each of the file's nodes. A bind to something that is not there is passed over.
void read_expressions(Model& model, const spec::File& gltf, std::span<const std::size_t> places);

}  // namespace celrast::gltf

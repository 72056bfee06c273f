#pragma once

#include "assets/formats/gltf/container/accessors.h"

namespace celrast::gltf {

/// Adds the nodes, with their cameras and skins, to a model that has its meshes.
/// Returns the place in Model::nodes of each of the file's nodes.
std::vector<std::size_t> read_nodes(Model& model, const spec::File& gltf, Accessors& accessors);

}  // namespace celrast::gltf

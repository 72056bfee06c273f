#pragma once

#include <span>

#include "assets/formats/gltf/container/accessors.h"

namespace celrast::gltf {

/// Adds the animations. `places` has the place in Model::nodes of each of the file's nodes.
void read_clips(Model& model, const spec::File& gltf, Accessors& accessors, std::span<const std::size_t> places);

}  // namespace celrast::gltf

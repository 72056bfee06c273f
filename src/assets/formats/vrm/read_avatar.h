// The VRM extensions that move nodes, in versions 0.x and 1.0, and VRM animations.
#pragma once

#include "assets/formats/gltf/read_gltf.h"

namespace celrast::vrm {

/// An ExtensionReader that fills Model::avatar. Throws Error.
void read_avatar(Model& model, const gltf::Document& document, std::span<const std::size_t> places);

}  // namespace celrast::vrm

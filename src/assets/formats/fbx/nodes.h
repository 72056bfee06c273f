#pragma once

#include <vector>

#include "assets/formats/fbx/meshes.h"
#include "assets/formats/fbx/motion.h"

namespace celrast::fbx {

/// Adds the file's nodes to the model in their rest pose, with their meshes, skins and blend shapes. Throws Error.
std::vector<RigNode> read_nodes(Model& model, const Document& document, Meshes& meshes);

}  // namespace celrast::fbx

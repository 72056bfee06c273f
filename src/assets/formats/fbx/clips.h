#pragma once

#include <memory>
#include <vector>

#include "assets/formats/fbx/motion.h"

namespace celrast::fbx {

/// Adds a clip for each take that moves something. A clip keeps the document, and decodes its curves when it is first
/// played.
void add_clips(Model& model, std::shared_ptr<const Document> document, std::vector<RigNode> rig);

/// The weight that a blend shape's channel has when it is not animated, in percent.
double rest_percent(const Object& channel);

}  // namespace celrast::fbx

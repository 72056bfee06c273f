#pragma once

#include "assets/formats/vrm/extensions.h"

namespace celrast::vrm {

/// Reads VRMC_springBone with its extended colliders, or the secondaryAnimation of VRM 0.x, into Model::avatar. What
/// points at nothing is left out, since exporters leave such entries behind when a bone is deleted.
void read_spring_bones(Model& model, const Extensions& file);

}  // namespace celrast::vrm

// Node constraints, as VRMC_node_constraint 1.0 defines them.
#pragma once

#include "assets/animation/skeleton/node_pose.h"

namespace celrast {

/// Turns the constrained nodes of the pose's model.
void apply_constraints(NodePose& pose);

}  // namespace celrast

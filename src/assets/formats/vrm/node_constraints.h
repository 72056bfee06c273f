#pragma once

#include "assets/formats/vrm/extensions.h"

namespace celrast::vrm {

/// Reads VRMC_node_constraint into Avatar::constraints. Throws Error if constraints depend on each other in a cycle.
void read_node_constraints(Model& model, const Extensions& file);

}  // namespace celrast::vrm

#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast {

/// Sets what the clip animates, at a time in seconds. Each channel holds its first and last values.
void apply_clip(const Clip& clip, double time, std::span<NodeState> states);

/// Scales, then turns, then moves.
Affine to_affine(const NodeState& state);

/// No turn for a quaternion of no length.
Rotation normalized(const Rotation& rotation);

}  // namespace celrast

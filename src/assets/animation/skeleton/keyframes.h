// Interpolation as Appendix C of the glTF 2.0 specification defines it.
#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast {

/// A channel's value at a time in seconds. It holds its first and last values.
std::vector<double> sample(const Channel& channel, double time);

/// Sets what the clip animates, at a time in seconds.
void apply_clip(const Clip& clip, double time, std::span<NodeState> states);

}  // namespace celrast

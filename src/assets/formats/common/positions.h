// From a file's doubles to a mesh's floats. A mesh that lies far from the origin, as maps do, would lose its shape by
// rounding, so it is moved to the origin first.
#pragma once

#include <span>
#include <vector>

#include "assets/model/model_data.h"

namespace celrast {

/// For the only mesh of a model. Model::root gets the move that puts it back.
std::vector<Float4> round_positions(Model& model, std::span<const Double3> positions);

/// For one mesh of several. Returns the move that puts it back, for which the caller makes a node.
Double3 round_near_origin(std::span<const Double3> positions, std::vector<Float4>& rounded);

}  // namespace celrast

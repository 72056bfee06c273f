#pragma once

#include "assets/animation/pose.h"

namespace celrast {

/// Whether a model was made with +Z up. OBJ, STL and PLY do not say, so this weighs the habit of the program that wrote
/// the file against the shape. `subject` is a box round what is to be judged.
bool has_z_up(const PosedModel& model, const ModelInfo& info, const Box& subject);

}  // namespace celrast

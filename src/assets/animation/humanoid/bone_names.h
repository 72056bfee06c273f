#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// Finds humanoid bones by the names that VRoid, Mixamo, Unreal, Rigify, KayKit, 3ds Max, Poser and the common motion
/// capture skeletons give them. It does not check that they add up to a figure.
HumanNodes guess_human_nodes(const Model& model);

}  // namespace celrast

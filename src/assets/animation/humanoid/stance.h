// The named poses of a standing figure. They place the arms and the fingers, and leave the rest as the file has it.
#pragma once

#include "assets/animation/humanoid/rig.h"

namespace celrast {

/// Each bone's turn relative to its parent's, for the bones that the stance places.
using StanceTurns = std::array<std::optional<Quaternion>, bone::kCount>;

StanceTurns stance_turns(const Model& model, const Rig& rig, Stance stance);

/// Gives the stance's turns to the bones that are not `kept`. The others keep their turns relative to their parents.
void apply_stance(const Rig& rig, const StanceTurns& stance, const std::array<bool, bone::kCount>& kept,
                  HumanPose& human);

/// Whether the model at rest holds both arms out straight, in a T or an A, as a modeller leaves them.
bool rests_with_arms_out(const Model& model, const Rig& rig);

}  // namespace celrast

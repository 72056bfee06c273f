// Everything that a Pose does to a model's nodes. No mesh is touched, so this is cheap.
#pragma once

#include "assets/animation/expressions.h"
#include "assets/animation/skeleton/node_pose.h"
#include "assets/model/pose_request.h"

namespace celrast {

struct AnimatedNodes {
  NodePose nodes;                 ///< Only its `to_model` has the swing of spring bones.
  ExpressionWeights expressions;  ///< Still to be applied.
  bool at_rest = false;           ///< Whether the pose moved no node.
};

/// In the order that VRM prescribes: the stance, the clip, the turned bones, the gaze, the node constraints and the
/// spring bones. Throws PoseError.
AnimatedNodes animate_nodes(const Model& model, const Pose& pose);

}  // namespace celrast

// Where a figure looks. The eyes follow the VRM Consortium's VRMC_vrm 1.0, lookAt.
#pragma once

#include "assets/animation/humanoid/rig.h"

namespace celrast {

/// A line of sight in degrees from straight ahead of the head.
struct Gaze {
  double left = 0;
  double down = 0;

  /// Along a direction in figure space.
  static Gaze along(const Double3& direction);
};

/// The names of the expressions that look left, right, down and up.
inline constexpr std::array<std::string_view, 4> kGazeExpressions{"lookLeft", "lookRight", "lookDown", "lookUp"};
using GazeWeights = std::array<double, 4>;

/// The line of sight to a point in the model's space. The rig must have a head.
Gaze gaze_at(const Rig& rig, const NodePose& pose, const Double3& point);

/// Whether the model's file says how its eyes move by bones, and those bones carry some of its mesh.
bool has_turning_eyes(const Model& model, const Rig& rig);

/// Turns the eye bones, each within its ranges.
void turn_eyes(const Rig& rig, const GazeRanges& ranges, const Gaze& gaze, NodePose& pose);

/// The weights of kGazeExpressions, for an avatar whose eyes move by them.
GazeWeights gaze_weights(const GazeRanges& ranges, const Gaze& gaze);

/// The line of sight at which each of those expressions' weights is that share of the eyes' range.
Gaze gaze_of_weights(const GazeRanges& ranges, const GazeWeights& weights);

/// Turns the neck and the head towards a point in the model's space, as far as a neck goes.
void turn_head(const Rig& rig, const Double3& point, NodePose& pose);

}  // namespace celrast

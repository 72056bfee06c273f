// Spring bones: hair and cloth that swing. The method is that of the VRM Consortium's VRMC_springBone 1.0, in which
// each joint points at a mass, its tail, that moves by Verlet integration.
#pragma once

#include <vector>

#include "assets/animation/skeleton/node_pose.h"

namespace celrast {

/// VRM's drag is a share of the velocity for each step, and authors tune it at this rate.
inline constexpr int kSpringStepsPerSecond = 60;

/// The tail of each of a model's spring joints, now and one step ago. A tail is in the space of its joint's centre
/// node, or else in the model's.
struct SpringTails {
  std::vector<Double3> current;
  std::vector<Double3> previous;
};

class Springs {
 public:
  /// `down` is the unit direction, in the model's space, that the file's -Y gravity is to pull in.
  Springs(const Model& model, const Double3& down);

  /// The tails at rest on a model that has eased into `pose` and held it.
  SpringTails settle(const NodePose& pose) const;

  /// Advances by one step. `pose` is the model at the end of that step, without springs.
  void step(NodePose pose, SpringTails& tails) const { advance(pose, tails, 0); }

  /// Points the joints at their tails, taken at `share` of the way from the previous ones to the current ones.
  void apply(const SpringTails& tails, double share, NodePose& pose) const;

 private:
  void advance(NodePose& pose, SpringTails& tails, double least_drag) const;
  /// Calls `tail_of(index)` for each joint in turn, with its ancestors already swung, and points it at the result.
  template <class TailOf>
  void swing(NodePose& pose, const TailOf& tail_of) const;

  const Model& model_;
  std::vector<Double3> rest_tails_;  ///< In each joint's own space.
  std::vector<Double3> gravity_;
  std::vector<std::size_t> swung_;  ///< The joints' nodes and their descendants, in order.
};

}  // namespace celrast

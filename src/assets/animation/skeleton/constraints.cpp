#include "assets/animation/skeleton/constraints.h"

namespace celrast {
namespace {

/// The node's rotation at full weight.
Quaternion constrained_rotation(const Constraint& constraint, const NodePose& rest, const NodePose& pose) {
  const Quaternion own = rest.rotation(constraint.node);
  const Quaternion source_rest = rest.rotation(constraint.source);
  const Quaternion source = pose.rotation(constraint.source);
  if (constraint.kind == Constraint::Kind::kRotation) {
    return own * source_rest.conjugate() * source;
  }
  if (constraint.kind == Constraint::Kind::kAim) {
    const Double3 towards = inverse(pose.parent_to_model(constraint.node))
                                .vector(pose.position(constraint.source) - pose.position(constraint.node));
    return shortest_turn(own * constraint.axis, towards) * own;
  }
  // The source's change is split into a twist about the axis and a swing of the axis, and the swing is left out.
  const Quaternion change = own.conjugate() * source * source_rest.conjugate() * own;
  return own * shortest_turn(constraint.axis, change * constraint.axis).conjugate() * change;
}

}  // namespace

void apply_constraints(NodePose& pose) {
  const std::vector<Constraint>& constraints = pose.model().avatar.constraints;
  if (constraints.empty()) {
    return;
  }
  const std::shared_ptr<const NodePose> rest = rest_pose(pose.model());
  for (const Constraint& constraint : constraints) {
    pose.set_rotation(constraint.node, slerp(rest->rotation(constraint.node),
                                             constrained_rotation(constraint, *rest, pose), constraint.weight));
    pose.update_subtree(constraint.node);
  }
}

}  // namespace celrast

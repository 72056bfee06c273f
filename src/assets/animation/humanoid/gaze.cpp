#include "assets/animation/humanoid/gaze.h"

#include <algorithm>

#include "base/portable_math.h"

namespace celrast {
namespace {

/// 0 for an angle that is negative, and so belongs to the opposite range.
double through_range(const GazeRanges::Range& range, double degrees) {
  return std::clamp(degrees / std::max(range.input, 0.001), 0.0, 1.0) * range.output;
}

Quaternion turn_for(const Gaze& gaze) { return turn({0, 1, 0}, gaze.left) * turn({1, 0, 0}, gaze.down); }

Double3 between_eyes(const Rig& rig, const NodePose& pose) {
  const std::optional<GazeRanges>& ranges = pose.model().avatar.gaze;
  return pose.to_model[rig.bones()[bone::kHead].value()].point(ranges ? ranges->offset : Double3{});
}

}  // namespace

Gaze Gaze::along(const Double3& direction) {
  return {portable::atan2_degrees(direction.x, direction.z),
          portable::atan2_degrees(-direction.y, std::sqrt(direction.x * direction.x + direction.z * direction.z))};
}

Gaze gaze_at(const Rig& rig, const NodePose& pose, const Double3& point) {
  return Gaze::along((rig.facing() * rig.turn_of(bone::kHead, pose)).conjugate() * (point - between_eyes(rig, pose)));
}

bool has_turning_eyes(const Model& model, const Rig& rig) {
  const std::optional<std::size_t> eye = rig.bones()[bone::kEye];
  if (!model.avatar.gaze || model.avatar.gaze->by_expression || !eye || !rig.bones()[bone::kHead]) {
    return false;
  }
  return *model.derived.get("eye " + std::to_string(*eye), [&] {
    const std::size_t end = subtree_end(model, *eye);
    const auto is_eye = [&](std::size_t node) { return node >= *eye && node < end; };
    return std::make_shared<bool>(std::ranges::any_of(model.nodes, [&](const Node& node) {
      return node.skin ? std::ranges::any_of(model.meshes[node.mesh.value()].influences,
                                             [&](const Influence& influence) {
                                               return influence.weight > 0 &&
                                                      is_eye(model.skins[*node.skin].joints[influence.joint]);
                                             })
                       : node.mesh && is_eye(&node - model.nodes.data());
    }));
  });
}

void turn_eyes(const Rig& rig, const GazeRanges& ranges, const Gaze& gaze, NodePose& pose) {
  const Quaternion head = rig.turn_of(bone::kHead, pose);
  for (const std::size_t side : bone::kSides) {
    if (const std::optional<std::size_t> node = rig.bones()[bone::kEye + side]) {
      const bool is_left = side == bone::kLeft;
      const Gaze eye{through_range(is_left ? ranges.outer : ranges.inner, gaze.left) -
                         through_range(is_left ? ranges.inner : ranges.outer, -gaze.left),
                     through_range(ranges.down, gaze.down) - through_range(ranges.up, -gaze.down)};
      pose.set_orientation(*node, rig.orientation_for(bone::kEye + side, head * turn_for(eye)));
      pose.update_subtree(*node);
    }
  }
}

GazeWeights gaze_weights(const GazeRanges& ranges, const Gaze& gaze) {
  return {through_range(ranges.outer, gaze.left), through_range(ranges.outer, -gaze.left),
          through_range(ranges.down, gaze.down), through_range(ranges.up, -gaze.down)};
}

Gaze gaze_of_weights(const GazeRanges& ranges, const GazeWeights& weights) {
  const double down = weights[2] - weights[3];
  return {(weights[0] - weights[1]) * std::max({ranges.inner.input, ranges.outer.input, 0.001}),
          down * std::max((down > 0 ? ranges.down : ranges.up).input, 0.001)};
}

void turn_head(const Rig& rig, const Double3& point, NodePose& pose) {
  constexpr double kMostAside = 70;
  constexpr double kMostUpOrDown = 40;
  constexpr double kNeckShare = 0.4;
  const HumanBone trunk = human_parent(bone::kNeck, rig.bones()).value();
  const Quaternion chest = rig.turn_of(trunk, pose);
  const Gaze wanted = Gaze::along((rig.facing() * chest).conjugate() * (point - between_eyes(rig, pose)));
  const Quaternion head = chest * turn_for({std::clamp(wanted.left, -kMostAside, kMostAside),
                                            std::clamp(wanted.down, -kMostUpOrDown, kMostUpOrDown)});
  for (const HumanBone which : {bone::kNeck, bone::kHead}) {
    if (const std::optional<std::size_t> node = rig.bones()[which]) {
      pose.set_orientation(*node,
                           rig.orientation_for(which, slerp(chest, head, which == bone::kNeck ? kNeckShare : 1)));
      pose.update_subtree(*node);
    }
  }
}

}  // namespace celrast

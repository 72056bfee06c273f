// A skeleton seen as the VRM humanoid, so that a pose means the same on it as on any other.
//
// "Figure space" is the model's space turned so that the figure stands along +Y and faces +Z, with its left hand
// towards +X. A bone's "turn" is the rotation, in figure space, that takes it from the T-pose to where it is. The turn
// of a bone relative to that of its parent is the NormalizedLocalRotation of the VRM Consortium's
// how_to_transform_human_pose.md.
#pragma once

#include <array>
#include <memory>

#include "assets/animation/skeleton/node_pose.h"
#include "assets/model/pose_request.h"

namespace celrast {

/// A rotation for each humanoid bone. It starts as no rotation.
struct BoneTurns : std::array<Quaternion, bone::kCount> {
  BoneTurns() { fill(Quaternion::Identity()); }
};

/// A pose that any rig can take.
struct HumanPose {
  BoneTurns turns;
  Double3 hips{0, 1, 0};  ///< In figure space, from the ground under the figure, in units of the hips' height.
};

class Rig {
 public:
  /// `declared` is whether the file itself names the bones, which promises a T-pose that faces +Z on the origin.
  /// `reference` is a pose in which the figure stands. It must have hips, and both bones of each arm and leg.
  Rig(const HumanNodes& bones, bool declared, const NodePose& reference);

  const HumanNodes& bones() const { return bones_; }
  /// Tells this rig from the model's others, in a key of Model::derived.
  std::string key() const;
  /// The bone that a node is, or else the nearest one above it.
  std::optional<HumanBone> bone_above(std::size_t node) const { return bone_above_[node]; }
  /// From figure space to the model's.
  const Quaternion& facing() const { return facing_; }
  /// In the T-pose, in the model's units.
  double hips_height() const { return hips_height_; }

  /// Of a bone that the rig has.
  Quaternion turn_of(HumanBone which, const NodePose& pose) const;
  /// The orientation in the model's space that gives a bone that turn.
  Quaternion orientation_for(HumanBone which, const Quaternion& turn) const { return facing_ * turn * t_pose_[which]; }

  /// A bone that the rig lacks gets its parent's turn.
  HumanPose read(const NodePose& pose) const;
  void write(const HumanPose& human, NodePose& pose) const;

 private:
  /// The turns that take the reference pose to a T-pose.
  BoneTurns straighten(bool declared) const;
  void find_ground(bool declared, const std::array<Double3, bone::kCount>& standing);

  HumanNodes bones_;
  std::vector<std::optional<HumanBone>> bone_above_;
  Quaternion facing_ = Quaternion::Identity();
  BoneTurns t_pose_;                             ///< Each bone's orientation in the T-pose, in figure space.
  std::array<Double3, bone::kCount> positions_;  ///< And its position.
  /// Bones that are not under their humanoid parents in the tree, as feet under IK controls are not.
  std::array<bool, bone::kCount> detached_{};
  Double3 ground_;  ///< In figure space.
  double hips_height_ = 1;
};

/// A model's rig: the bones that its file declares, or else those that their names suggest, with `bone_map` laid over
/// them. Entries of the map that name no node of this model are passed over. Null if they make no upright figure.
/// Made once for each model and map.
std::shared_ptr<const Rig> find_rig(const Model& model, const BoneMap& bone_map = {});

}  // namespace celrast

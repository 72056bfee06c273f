#pragma once

#include <vector>

#include "assets/animation/humanoid/stance.h"

namespace celrast {

/// Carries the poses of one file's clip over to another file's model, by the first of these ways that applies:
///
/// 1. Where the two skeletons are equal, each node copies the state of the node of its name.
/// 2. Where both are humanoids, the pose goes through HumanPose.
/// 3. Otherwise each node turns and moves from its rest pose as the node of its name does.
class Retargeting {
 public:
  /// Throws PoseError if there is no way.
  Retargeting(const Model& source, const Clip& clip, const Model& target, const Pose& pose);

  /// `played` is the source in a pose of its clip. `pose` is the target at rest or in its stance.
  void apply(const NodePose& played, NodePose& pose) const;

 private:
  struct Link {
    std::size_t source;
    std::size_t target;
    bool mapped;  ///< Whether `bone_map` made it.
  };

  void link_by_name(const BoneMap& bone_map);
  bool skeletons_are_equal() const;
  void prepare_humanoid(const Clip& clip, Stance stance);
  /// How many times larger the target's skeleton is.
  double size_ratio() const;
  void follow_changes(const NodePose& played, NodePose& pose) const;

  std::shared_ptr<const NodePose> source_rest_;
  std::shared_ptr<const NodePose> target_rest_;
  std::vector<Link> links_;  ///< In the target's order.
  std::vector<Link> morph_links_;
  bool copies_ = false;

  /// Both are set if the pose goes through the humanoid.
  std::shared_ptr<const Rig> source_rig_;
  std::shared_ptr<const Rig> target_rig_;
  StanceTurns stance_;
  std::array<bool, bone::kCount> animated_bones_{};

  /// From the source's space to the target's.
  Quaternion turn_ = Quaternion::Identity();
  double scale_ = 1;
};

}  // namespace celrast

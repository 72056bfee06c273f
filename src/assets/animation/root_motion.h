// How a clip carries a whole model over the ground, as a walk with root motion does.
#pragma once

#include "assets/model/model_data.h"
#include "assets/model/pose_request.h"

namespace celrast {

/// Everything is in the model's space. The root is the topmost node that moves over the ground with most of the model
/// below it. Its motion is travel if it is level with the model's feet, or if every bone goes along with it. So hips
/// that walk away do travel, and hips that fall or sit down while the feet stay do not.
class RootMotion {
 public:
  /// For the pose's clip, whatever its time. `up` is a unit vector. The model must outlive it. Throws Error.
  RootMotion(const Model& model, Pose pose, const Double3& up);

  /// From the clip's start to its end, along the ground. Zero for a clip that stays where it is.
  const Double3& travel() const { return travel_; }

  /// The travel up to a time. For a steady gait it grows evenly, so that taking it out leaves the bob, the sway and the
  /// surge of each step. For a dash or a dodge it follows the root, so that nothing slides.
  Double3 travel_at(double time) const;

  /// How far from its place at rest a travelling clip starts, if that is far; motion capture often does.
  const Double3& start_offset() const { return start_offset_; }

  /// How far the root has moved since the start, bob and all. Zero if no node carries the feet with it.
  Double3 root_offset_at(double time) const;

 private:
  Double3 along_ground(const Double3& offset) const { return offset - up_ * dot(offset, up_); }
  std::vector<Affine> nodes_at(double time) const;
  bool is_steady() const;

  const Model& model_;
  Pose pose_;
  Double3 up_;
  double duration_ = 0;
  std::optional<std::size_t> root_;
  Double3 root_start_;
  Double3 travel_;
  Double3 start_offset_;
  bool steady_ = true;
};

}  // namespace celrast

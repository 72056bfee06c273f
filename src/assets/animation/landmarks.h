// Places on a posed model that a scene frames, lights, or attaches things to. `nodes` is PosedModel::nodes, and results
// are in the model's space.
#pragma once

#include <span>

#include "assets/model/model_data.h"
#include "assets/model/pose_request.h"

namespace celrast {

/// Fills ModelInfo::humanoid.
void list_human_bones(Model& model);

/// The node that is a humanoid bone such as "head", if the model is a humanoid and has it.
std::optional<std::size_t> find_human_node(const Model& model, const Pose& pose, std::string_view bone);

/// The node of that name, or else that humanoid bone.
std::optional<std::size_t> find_node_or_bone(const Model& model, const Pose& pose, std::string_view name);

/// The first node that has "head" in its name.
std::optional<std::size_t> find_head_by_name(const Model& model);

/// What takes a prop to a node's own space: it goes after the node's transform. It undoes the node's scale at rest,
/// which is often only a change of units. For a humanoid bone, it also lays the prop along the figure's axes in the
/// T-pose.
Affine socket_of(const Model& model, const Pose& pose, std::string_view name);

/// A figure's axes at rest: +X to its left, +Y up and +Z ahead. None if the model is no humanoid.
std::optional<Affine> figure_axes(const Model& model, const Pose& pose);

/// Whether the model is a humanoid that rests in a T-pose or an A-pose.
bool rests_with_arms_out(const Model& model, const Pose& pose);

/// The axes of a humanoid's head: +X to its left, +Y up and +Z ahead. Any other model's are its own.
Affine head_axes(const Model& model, const Pose& pose, std::span<const Affine> nodes);

/// What a close-up must hold. Only its centre depends on the pose.
struct Portrait {
  Double3 center;
  double half_width = 0;
  double half_height = 0;
};

/// Of a humanoid that has a head: from the neck up, or for a `bust` from the middle of the chest.
Portrait find_portrait(const Model& model, const Pose& pose, std::span<const Affine> nodes, bool bust);

/// The same vertices in two poses.
struct NodePoints {
  std::vector<Double3> resting;
  std::vector<Double3> posed;  ///< Each follows only the joint that has most weight on it.
};

/// The vertices that belong to a node or its descendants, or that mostly follow them, and that the pose does not hide.
NodePoints points_under(const Model& model, const Pose& pose, std::span<const Affine> nodes, std::size_t node);

}  // namespace celrast

#pragma once

#include <vector>

#include "assets/animation/skeleton/transforms.h"
#include "assets/model/node_tree.h"

namespace celrast {

/// Where a model's nodes are in one pose. Whoever changes a state must then bring `to_model` up to date.
class NodePose {
 public:
  /// The rest pose.
  explicit NodePose(const Model& model);

  const Model& model() const { return *model_; }

  /// Recomputes one node's `to_model` from its parent's.
  void update(std::size_t node);
  /// The same for a node and all its descendants.
  void update_subtree(std::size_t node);
  void update_all();

  const Affine& parent_to_model(std::size_t node) const;
  const Double3& position(std::size_t node) const { return to_model[node].origin; }
  /// In the model's space.
  Quaternion orientation(std::size_t node) const;
  /// In the parent's space.
  Quaternion rotation(std::size_t node) const { return to_eigen(states[node].rotation); }

  /// A state to change. A node that the file gave a matrix follows its state from then on.
  NodeState& edit(std::size_t node);
  void set_rotation(std::size_t node, const Quaternion& rotation);
  /// These two take the model's space, so the parent's `to_model` must be up to date.
  void set_orientation(std::size_t node, const Quaternion& orientation);
  void set_position(std::size_t node, const Double3& position);

  std::vector<NodeState> states;
  std::vector<Affine> to_model;

 private:
  const Model* model_;
  std::vector<bool> edited_;
};

/// The rest pose, made once for each model.
std::shared_ptr<const NodePose> rest_pose(const Model& model);

}  // namespace celrast

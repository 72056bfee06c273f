#include "assets/animation/skeleton/node_pose.h"

#include "base/assert.h"

namespace celrast {

NodePose::NodePose(const Model& model) : to_model(model.nodes.size()), model_(&model), edited_(model.nodes.size()) {
  states.reserve(model.nodes.size());
  for (const Node& node : model.nodes) {
    states.push_back(node.rest);
    if (node.matrix) {
      decompose(*node.matrix, states.back());
    }
  }
  update_all();
}

void NodePose::update(std::size_t node) {
  const std::optional<Affine>& matrix = model_->nodes[node].matrix;
  // Eigen's product adds its terms in another order than Affine's, which would change the pixels of version 1.0.
  to_model[node] = parent_to_model(node) * (matrix && !edited_[node] ? *matrix : to_affine(states[node]));
}

void NodePose::update_subtree(std::size_t node) {
  for (const std::size_t end = subtree_end(*model_, node); node < end; ++node) {
    update(node);
  }
}

void NodePose::update_all() {
  for (std::size_t node = 0; node < states.size(); ++node) {
    update(node);
  }
}

const Affine& NodePose::parent_to_model(std::size_t node) const {
  const std::optional<std::size_t>& parent = model_->nodes[node].parent;
  CELRAST_ASSERT(!parent || *parent < node);
  return parent ? to_model[*parent] : model_->root;
}

Quaternion NodePose::orientation(std::size_t node) const { return rotation_of(to_model[node]); }

NodeState& NodePose::edit(std::size_t node) {
  edited_[node] = true;
  return states[node];
}

void NodePose::set_rotation(std::size_t node, const Quaternion& rotation) {
  edit(node).rotation = normalized(from_eigen(rotation));
}

void NodePose::set_orientation(std::size_t node, const Quaternion& orientation) {
  // rotation_of() reads the Y and Z axes, so those two are placed. This holds under a mirror too.
  const Affine wanted = inverse(parent_to_model(node)) * to_affine(orientation);
  const Double3& scale = states[node].scale;
  set_rotation(node, rotation_of({{}, scale.y < 0 ? -wanted.y : wanted.y, scale.z < 0 ? -wanted.z : wanted.z, {}}));
}

void NodePose::set_position(std::size_t node, const Double3& position) {
  edit(node).translation = inverse(parent_to_model(node)).point(position);
}

std::shared_ptr<const NodePose> rest_pose(const Model& model) {
  return model.derived.get("rest pose", [&] { return std::make_shared<const NodePose>(model); });
}

}  // namespace celrast

#include "assets/model/node_tree.h"

#include <algorithm>

namespace celrast {

std::size_t subtree_end(const Model& model, std::size_t node) {
  std::size_t end = node + 1;
  while (end < model.nodes.size() && model.nodes[end].parent >= node) {
    ++end;
  }
  return end;
}

bool is_ancestor(const Model& model, std::size_t ancestor, std::size_t node) {
  std::optional<std::size_t> above = model.nodes[node].parent;
  while (above > ancestor) {
    above = model.nodes[*above].parent;
  }
  return above == ancestor;
}

std::vector<bool> skin_joint_flags(const Model& model) {
  std::vector<bool> is_joint(model.nodes.size());
  for (const Skin& skin : model.skins) {
    for (const std::size_t joint : skin.joints) {
      is_joint[joint] = true;
    }
  }
  return is_joint;
}

std::vector<Affine> joint_matrices(const Skin& skin, std::span<const Affine> to_model) {
  std::vector<Affine> joints(skin.joints.size());
  for (std::size_t i = 0; i < joints.size(); ++i) {
    joints[i] = to_model[skin.joints[i]] * skin.inverse_binds[i];
  }
  return joints;
}

std::optional<std::size_t> find_node(const Model& model, std::string_view name) {
  const auto found = std::ranges::find(model.nodes, name, &Node::name);
  return found == model.nodes.end() || name.empty() ? std::nullopt
                                                    : std::optional<std::size_t>(found - model.nodes.begin());
}

}  // namespace celrast

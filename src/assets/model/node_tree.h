// Questions about a model's nodes, which are stored depth first.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "assets/model/model_data.h"

namespace celrast {

/// One past a node's last descendant.
std::size_t subtree_end(const Model& model, std::size_t node);

bool is_ancestor(const Model& model, std::size_t ancestor, std::size_t node);

/// For each node, whether it is a joint of some skin.
std::vector<bool> skin_joint_flags(const Model& model);

/// What each joint does to the vertices that it carries, when `to_model` has the place of each node.
std::vector<Affine> joint_matrices(const Skin& skin, std::span<const Affine> to_model);

/// The first node of that name.
std::optional<std::size_t> find_node(const Model& model, std::string_view name);

}  // namespace celrast

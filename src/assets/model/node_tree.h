#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// One past a node's last descendant.
std::size_t subtree_end(const Model& model, std::size_t node);

bool is_ancestor(const Model& model, std::size_t ancestor, std::size_t node);

/// The first node of that name.
std::optional<std::size_t> find_node(const Model& model, std::string_view name);

}  // namespace celrast

#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast {

/// Adds an expression, at a weight, to the nodes' morph weights and to `materials`, a copy of the model's.
void apply_expression(const Model& model, const Expression& expression, double weight, std::span<NodeState> states,
                      std::span<ModelMaterial> materials);

}  // namespace celrast

#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast {

struct ExpressionWeight {
  const Expression* expression = nullptr;
  double weight = 0;
};

using ExpressionWeights = std::vector<ExpressionWeight>;

/// Turns the weights that were asked for into those that VRM applies: clamped to 0 to 1, rounded if binary, and
/// weakened by the expressions that override them. The weight of a bare morph target stays as it is.
void settle_weights(ExpressionWeights& weights);

/// Adds an expression, at a weight, to the nodes' morph weights and to `materials`, a copy of the model's.
void apply_expression(const Model& model, const Expression& expression, double weight, std::span<NodeState> states,
                      std::span<ModelMaterial> materials);

}  // namespace celrast

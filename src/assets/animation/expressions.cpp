#include "assets/animation/expressions.h"

#include <algorithm>

#include "assets/model/material_keys.h"

namespace celrast {

void settle_weights(ExpressionWeights& weights) {
  std::array<double, Expression::kOther> suppressed{};
  for (auto& [expression, weight] : weights) {
    if (expression->is_vrm) {
      weight = expression->binary ? (weight > 0.5 ? 1 : 0) : std::clamp(weight, 0.0, 1.0);
    }
    for (std::size_t group = 0; weight > 0 && group < suppressed.size(); ++group) {
      // An expression does not override its own group.
      if (group != expression->group && expression->overrides[group] != Expression::Override::kNone) {
        suppressed[group] += expression->overrides[group] == Expression::Override::kBlock ? 1 : weight;
      }
    }
  }
  for (auto& [expression, weight] : weights) {
    if (expression->group != Expression::kOther && suppressed[expression->group] > 0) {
      weight *= expression->binary ? 0 : std::max(1 - suppressed[expression->group], 0.0);
    }
  }
}

void apply_expression(const Model& model, const Expression& expression, double weight, std::span<NodeState> states,
                      std::span<ModelMaterial> materials) {
  for (const Expression::Morph& morph : expression.morphs) {
    states[morph.node].weights[morph.target] += morph.weight * weight;
  }
  // Each expression adds its share of the way from the file's value, so the order among them does not matter.
  for (const Expression::Color& change : expression.colors) {
    const std::optional<Rgba> base = linear_color(model.materials[change.material], change.key);
    std::optional<Rgba> color = linear_color(materials[change.material], change.key);
    if (base && color) {
      for (std::size_t i = 0; i < (change.key == "color" ? 4 : 3); ++i) {
        (*color)[i] += (change.target[i] - (*base)[i]) * weight;
      }
      set_linear_color(materials[change.material], change.key, *color);
    }
  }
  for (const Expression::UvTransform& change : expression.uv_transforms) {
    for (auto& [key, map] : materials[change.material].maps) {
      if (key != "matcap") {
        const auto& base = model.materials[change.material].maps.at(key).placement.transform;
        for (std::size_t i = 0; i < base.size(); ++i) {
          map.placement.transform[i] += (change.target[i] - base[i]) * static_cast<float>(weight);
        }
      }
    }
  }
}

}  // namespace celrast

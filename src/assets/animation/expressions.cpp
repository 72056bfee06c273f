#include "assets/animation/expressions.h"

#include "assets/model/material_keys.h"

namespace celrast {

void apply_expression(const Model& model, const Expression& expression, double weight, std::span<NodeState> states,
                      std::span<ModelMaterial> materials) {
  if (expression.binary) {
    weight = weight > 0.5 ? 1 : 0;
  }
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

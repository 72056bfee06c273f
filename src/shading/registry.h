// The built-in shading models, and the way to each in the kernels.
#pragma once

#include "celrast/render_options.h"
#include "shading/material.h"

namespace celrast {

struct ShadingModelInfo {
  std::string_view name;
  std::string_view help;
  bool blended = false;  ///< Whether alpha_mode is "blend" by default.
};

std::span<const ShadingModelInfo> shading_models();

/// Reads the keys of shading_models()[model], once for each instruction set.
Shaders make_shaders(std::size_t model, MaterialKeys& keys);

struct ShadingModel {
  ShadingModelInfo info;
  std::shared_ptr<const AnyShader> (*make)(MaterialKeys& keys);
};

/// The same models in the same order for every instruction set.
template <Isa>
std::span<const ShadingModel> models_for_isa();

}  // namespace celrast

// The way from make_shaders() into the kernels.
#pragma once

#include "celrast/render_options.h"
#include "shading/material.h"

namespace celrast {

struct ShadingModel {
  ShadingModelInfo info;
  std::shared_ptr<const AnyShader> (*make)(MaterialKeys& keys);
};

/// The same models in the same order for every instruction set.
template <Isa>
std::span<const ShadingModel> models_for_isa();

}  // namespace celrast

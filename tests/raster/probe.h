#pragma once

#include "celrast/render_options.h"
#include "shading/material.h"

namespace celrast {

/// A shader that shows ddx, -ddy and fwidth / 2 of x * y, in levels, where x and y are the position plus `offset`.
template <Isa>
std::shared_ptr<const AnyShader> derivative_shader_for_isa(Float3 offset);

}  // namespace celrast

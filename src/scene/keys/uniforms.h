// A shader's `uniforms` and `bind` to the values that it is lowered with.
#pragma once

#include "scene/keys/sources.h"
#include "shading/compiler/front_end/compile.h"
#include "shading/compiler/lowering/lower.h"

namespace celrast {

struct UniformRequest {
  const compiler::CompiledShader& shader;
  compiler::Stage stage;
  const Value* uniforms;  ///< Tables, or null.
  const Value* bind;
  bool decodes;  ///< Whether colours and textures are sRGB-decoded.
  bool lenient;  ///< The tables were written for another shader, so a name that this one lacks is no error.
  int width;     ///< Of the picture.
  int height;
};

/// Nothing if there are problems.
std::optional<compiler::Bindings> read_bindings(const UniformRequest& request, Sources& sources, Problems& problems);

}  // namespace celrast

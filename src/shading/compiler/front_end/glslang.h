// GLSL and HLSL to SPIR-V, by glslang.
#pragma once

#include <vector>

#include "shading/compiler/front_end/forms.h"
#include "shading/compiler/ir/program.h"

namespace celrast::compiler {

/// Throws Error, with a line for each of the shader's.
std::vector<Word> spirv_from_text(Source source, const Wrapping& wrapping);

}  // namespace celrast::compiler

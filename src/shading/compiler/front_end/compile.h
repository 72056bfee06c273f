// A shader's source to a SPIR-V module. Text is compiled, and SPIR-V is validated.
#pragma once

#include <memory>

#include "shading/compiler/front_end/forms.h"
#include "shading/compiler/ir/module.h"

namespace celrast::compiler {

struct CompiledShader {
  Module module;
  Form form = Form::kMain;
  bool has_light = false;
};

/// Compiles each distinct source once, however many threads ask. Throws Error, with a line for each of the shader's.
std::shared_ptr<const CompiledShader> compile(const Source& source);

}  // namespace celrast::compiler

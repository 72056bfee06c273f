// glslang drops the initialiser of an HLSL uniform, since SPIR-V for Vulkan has no place for one. So each is moved to a
// static variable, which glslang keeps, and the lowering copies it back.
#pragma once

#include <string>
#include <string_view>

namespace celrast::compiler {

/// Turns `float gain = 2;` into `float gain; static float celrast_default_gain = 2;`. Every line keeps its number.
std::string with_defaults_apart(std::string_view hlsl);

}  // namespace celrast::compiler

// The three forms of a shader, and the text that celrast puts round two of them to make a whole fragment shader.
#pragma once

#include <string>
#include <vector>

#include "shading/compiler/front_end/source.h"

namespace celrast::compiler {

enum class Form {
  kMain,       ///< An ordinary fragment shader.
  kShadertoy,  ///< It defines mainImage().
  kLighting,   ///< It defines once(), light() or both.
};

struct GlslVersion {
  int number;
  bool es;
};

struct Wrapping {
  Form form = Form::kMain;
  bool has_light = false;
  std::string before;
  std::string after;
  std::string signatures;    ///< What `after` expects of the shader, for when it does not compile.
  bool has_version = false;  ///< HLSL counts as having one.
  /// What to try, in order, on a text that has no #version.
  std::vector<GlslVersion> versions;
  int forced_version = 0;  ///< If not 0, it takes the place of the text's own.
};

/// For GLSL and HLSL. Throws Error if the source defines none of the functions.
Wrapping wrapping_for(const Source& source);

/// The uniform by which the main() of a lighting model is told to call light() and not once().
inline constexpr std::string_view kLightStageUniform = "celrast_is_light";

}  // namespace celrast::compiler

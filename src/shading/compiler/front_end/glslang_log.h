// glslang's log, rewritten as celrast's messages.
#pragma once

#include <string>
#include <string_view>

#include "shading/compiler/front_end/forms.h"

namespace celrast::compiler {

inline constexpr std::string_view kNestedTooDeeply = "expressions or blocks are nested too deeply";

struct CompilerErrors {
  std::string text;    ///< A line for each.
  int first_line = 0;  ///< Of the shader, or 0 if the first error has none.
};

/// From "ERROR: a.frag:3: 'x' : undeclared identifier" to "a.frag:3: 'x': undeclared identifier". `include_failure`
/// says why an #include failed, if one did.
CompilerErrors read_log(std::string_view log, const Source& source, const Wrapping& wrapping,
                        const std::string& include_failure);

}  // namespace celrast::compiler

#pragma once

#include <string>
#include <string_view>

namespace celrast {

/// The lines that programs sign an OBJ, PLY or STL file with, from the file's first bytes: its comments, or an STL's
/// heading. Empty if there are none.
std::string generator_in(std::string_view format, std::string_view start);

}  // namespace celrast

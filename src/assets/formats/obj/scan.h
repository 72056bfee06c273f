// Quick looks at the bulk of an OBJ file, which a program wrote and in which nothing needs mending.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace celrast::obj {

struct Counts {
  std::size_t lines = 0;
  std::size_t positions = 0;
  std::size_t uvs = 0;
  std::size_t normals = 0;
  std::size_t faces = 0;
};

/// Whether the text has only the letters of ordinary v, vt, vn and f lines.
bool is_plain(std::string_view text);

/// None unless every line starts with "v ", "vt ", "vn " or "f ", ends with LF or CRLF, and is not continued.
std::optional<Counts> count_regular_lines(std::string_view text);

}  // namespace celrast::obj

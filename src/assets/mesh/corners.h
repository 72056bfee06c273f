#pragma once

#include <cstdint>

namespace celrast {

/// A corner is a place in Mesh::indices. These give the other two corners of its triangle, in winding order.
inline std::uint32_t next_corner(std::uint32_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
inline std::uint32_t previous_corner(std::uint32_t corner) { return corner % 3 == 0 ? corner + 2 : corner - 1; }

}  // namespace celrast

// Small questions about boxes and points, for the code that measures and frames models.
#pragma once

#include <cstddef>
#include <span>
#include "base/vector.h"

namespace celrast {

inline Box box_of(std::span<const Double3> points) {
  Box box;
  for (const Double3& point : points) {
    box.add(point);
  }
  return box;
}

inline double diagonal_of(const Box& box) { return box.empty() ? 0 : length(box.high - box.low); }

/// Whether a point is in a box, or on it.
inline bool box_holds(const Box& box, const Double3& point) { return box.gap_to({point, point}) <= 0; }

/// 0, 1 and 2 are x, y and z.
inline double along_axis(const Double3& v, std::size_t axis) { return axis == 0 ? v.x : (axis == 1 ? v.y : v.z); }

}  // namespace celrast

// Convex solids, for finding what a shadow map has to cover.
#pragma once

#include <vector>

#include "base/vector.h"

namespace celrast {

class ConvexPolyhedron {
 public:
  ConvexPolyhedron(const Box& box, const Affine& placement);

  /// Keeps what lies in the half space.
  void clip(const HalfSpace& keep);

  /// Its corners, with repeats. There are none if nothing is left.
  const std::vector<Double3>& points() const { return points_; }

 private:
  std::vector<Double3> points_;         ///< Face after face.
  std::vector<std::size_t> face_ends_;  ///< Into `points_`.
};

}  // namespace celrast

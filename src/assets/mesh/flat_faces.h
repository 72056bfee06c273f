// Finds the flat faces of a machined part. A crease angle alone cannot tell a chamfer from one facet of a bore, and an
// averaged normal at the edge of a fillet tilts the whole of the large face beside it. What tells them apart is width:
// the facets of a curve are about as wide as each other, and a flat face or a chamfer is unlike its neighbours.
#pragma once

#include <cstdint>
#include <vector>

#include "assets/mesh/mesh.h"

namespace celrast {

/// The cosine of 55 degrees. Faces that meet at more are never smoothed: a prism of seven sides or more is round, and a
/// hexagonal nut is not.
inline constexpr double kCosCrease = 0.573576436351046;

struct FlatFaces {
  /// By triangle: whether it lies in a flat face that some gentler edge than a crease borders.
  std::vector<bool> flat;
  /// By corner: whether the edge to the next corner is sharp, though its faces meet at less than the crease angle.
  std::vector<bool> sharp;

  bool empty() const { return flat.empty(); }
};

/// Empty unless most of the mesh is planar polygons, so that scans and figures are left alone.
FlatFaces find_flat_faces(const Mesh& mesh);

}  // namespace celrast

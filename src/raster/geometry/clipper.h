// The general way from clip coordinates to the bins, for triangles that are large or need clipping.
#pragma once

#include "raster/geometry/binner.h"

namespace celrast {

struct ClipVertex {
  Double3 at;           ///< See ClipRows.
  double weight_b = 0;  ///< Of the source triangle's second vertex...
  double weight_c = 0;  ///< ...and its third.
};

/// A vertex with what its triangles need to know of it, which is found once for them all.
struct ScreenVertex {
  ScreenVertex(const View& view, const ClipVertex& vertex);

  ClipVertex clip;
  ScreenPoint point{};
  unsigned outside = 0;  ///< A bit for each clipping plane that it lies beyond.
};

/// A mesh vertex of the binner's layer, as corner 0, 1 or 2 of its triangle.
ClipVertex clip_vertex(const Layer& layer, std::uint32_t vertex, int corner);

/// The point `t` of the way from `from` to `to`.
ClipVertex between(const ClipVertex& from, const ClipVertex& to, double t);

/// Clips against the near plane and the guard band, snaps, culls and bins. `flags` join the triangle's own.
void bin_triangle(Binner& binner, const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c,
                  std::uint32_t source, std::uint32_t flags = 0);

}  // namespace celrast

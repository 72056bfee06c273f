// Outlines. The inverted hull is the surface swollen by the outline's width, of which only the far side is drawn.
// All that shows of it is a band outside the silhouette, so that band alone is built: a strip along each silhouette
// edge, with round ends. It needs no normals, so it cannot split at a hard edge or a seam.
#pragma once

#include "raster/geometry/binner.h"

namespace celrast {

struct SilhouetteEdge {
  std::uint32_t triangle = 0;
  int corner = 0;                     ///< The edge runs from this corner to the next.
  std::uint32_t inner_vertex = 0;     ///< On the side where the surface lies.
  bool open = false;                  ///< No triangle lies across it.
  bool edge_on = false;               ///< One of its triangles is seen exactly so.
  std::array<float, 2> widths{1, 1};  ///< From the width map, at its two ends.
};

/// The width of a layer's outline at a depth, before its width map.
double outline_subpixels(const BinnedView& target, const Layer& layer, double depth);

/// Bins the part of the hull that an edge of the binner's layer bears.
void bin_hull_edge(Binner& binner, const SilhouetteEdge& edge);

}  // namespace celrast

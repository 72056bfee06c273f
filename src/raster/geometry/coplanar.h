// Two triangles in one plane have the same depth, but their corners are snapped to the screen apart. Their depths then
// differ by rounding alone, and a plain depth test would show pieces of each (z-fighting).
#pragma once

#include "raster/geometry/layer.h"
#include "raster/geometry/triangle.h"

namespace celrast {

enum class Coplanarity {
  kNone,
  kOverlapping,
  /// The two sides of one sheet: they face opposite ways, and either share an edge or are two materials of one object.
  kBackToBack,
};

/// Whether the sources of two triangles lie in one plane in the world, as nearly as their coordinates can say.
Coplanarity coplanarity(const Layer& a_layer, const Triangle& a, const Layer& b_layer, const Triangle& b);

}  // namespace celrast

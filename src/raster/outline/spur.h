// Where a smooth surface is seen almost edge-on, single facets tip away from the eye. Each bears a silhouette edge that
// the curved surface does not have, and an outline there would be a spur.
#pragma once

#include "raster/geometry/layer.h"

namespace celrast {

/// Whether the silhouette edge from `corner` to the next is a short dead end that forks off another line, and hides
/// next to nothing. Its `length` on the screen and the outline's `width` are in subpixels.
bool is_spur(const Layer& layer, const View& view, std::uint32_t corner, double length, double width);

}  // namespace celrast

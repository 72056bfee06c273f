// What depth alone cannot settle about outlines: where they touch other objects (contact.h), and their spurs (fold.h).
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// Whether a triangle of an outline can be judged only once every surface is drawn.
inline bool is_deferred(const Triangle& band) { return (band.flags & (Triangle::kSpur | Triangle::kLifted)) != 0; }

/// Follows the depth test, which leaves the deferred triangles out.
void finish_outlines(Tile& tile);

}  // namespace celrast::CELRAST_ISA

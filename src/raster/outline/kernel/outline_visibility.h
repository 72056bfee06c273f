// A second scan of the outlines, for what the depth test cannot settle: where they touch other objects (contact.h), and
// short false lines beside a silhouette (spur.h).
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// Follows the depth test, which leaves the deferred triangles out.
void finish_outlines(Tile& tile);

}  // namespace celrast::CELRAST_ISA

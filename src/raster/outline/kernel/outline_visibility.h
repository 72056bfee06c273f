// What depth alone cannot settle about outlines: where they touch other objects (contact.h), and their spurs (spur.h).
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// Follows the depth test, which leaves the deferred triangles out.
void finish_outlines(Tile& tile);

}  // namespace celrast::CELRAST_ISA

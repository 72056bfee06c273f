// What depth alone cannot settle about outlines: where they touch other objects (contact.h), and their spurs (fold.h).
#pragma once

#include "raster/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// Follows the depth test, which leaves spurs out.
void finish_outlines(Tile& tile);

}  // namespace celrast::CELRAST_ISA

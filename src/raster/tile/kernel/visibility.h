// The depth test: what each sample sees of the opaque and masked layers.
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// Fills the tile's nearness and ids.
void find_visible(Tile& tile);

}  // namespace celrast::CELRAST_ISA

// Finds the edges that bear an outline: those whose two triangles lie on one side of them, as the eye sees it.
#pragma once

#include "raster/geometry/binner.h"

namespace celrast::CELRAST_ISA {

/// Bins the outline that the triangles of a chunk bear.
void bin_outline(Binner& binner, const Chunk& chunk);

}  // namespace celrast::CELRAST_ISA

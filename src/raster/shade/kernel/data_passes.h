// The passes that show something of a surface other than its shaded colour.
#pragma once

#include "raster/shade/plan.h"
#include "raster/tile/kernel/tile.h"
#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// For the normal, view normal, albedo and shadow passes. The arguments are those of Shader::shade().
void paint_data_pass(const FramePlan& plan, std::span<const Surface> surfaces, const Float* visibility, Color* colors);

/// Writes a tile of the depth pass to the image: 65535 at the near plane, 1 at the far one and 0 for nothing. The
/// tile's ids are overwritten.
void write_depth(const FramePlan& plan, Tile& tile);

}  // namespace celrast::CELRAST_ISA

// Lines one pixel wide, as a pixel artist draws them: pixels that follow a slope touch only at their corners.
#pragma once

#include "image/pixel_art/pixel_grid.h"

namespace celrast {

enum class PixelLines { kAll, kOutline, kNone };

/// `key` is as for reduce_samples().
void draw_pixel_lines(PixelGrid& grid, PixelLines lines, const PixelGrid& key);

}  // namespace celrast

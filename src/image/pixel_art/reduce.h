// Gives each pixel one colour of a palette, or none, from its samples.
#pragma once

#include "image/palette/palette.h"
#include "image/pixel_art/pixel_grid.h"

namespace celrast {

/// The surfaces of the picture, without lines. `dither` is from 0 to 1.
///
/// `key` is a finished frame of the same animation, near in time, or an empty grid. A pixel stays as it is there unless
/// its samples are clearly against that. This is hysteresis: an edge that trembles by a fraction of a pixel flips
/// nothing.
PixelGrid reduce_samples(const FinePicture& fine, const Palette& palette, float dither, const PixelGrid& key);

}  // namespace celrast

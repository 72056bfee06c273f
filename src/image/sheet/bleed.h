#pragma once

#include <span>

#include "image/rect.h"

namespace celrast {

/// Copies colour outwards by `reach` pixels, so that a texture filter that looks past a sprite's edge finds no black.
/// With alpha, the clear pixels take the colour of the nearest that are not, and stay clear. Without, the pixels
/// outside `frames` take that of the nearest frame's edge.
void bleed_colors(Image& page, std::span<const Rect> frames, int reach);

}  // namespace celrast

// Textures whose alpha cuts a shape out, such as a leaf or a wire fence.
#pragma once

#include "assets/texture/texture.h"

namespace celrast {

/// The picture with each wholly clear texel given the colour of the visible ones nearest to it. Filters mix the colours
/// of neighbours whatever their alpha, so the black that paint programs leave there would draw a dark fringe.
Picture with_colors_bled(const Picture& picture);

}  // namespace celrast

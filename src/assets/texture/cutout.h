// Textures whose alpha cuts a shape out, such as a leaf or a wire fence.
#pragma once

#include <cstdint>
#include <vector>

namespace celrast {

/// Gives each wholly clear texel the colour of the visible ones nearest to it. Filters mix the colours of neighbours
/// whatever their alpha, so the black that paint programs leave there would draw a dark fringe.
/// Mipmaps need every texel filled, with means. A sprite sheet's bleed_colors() copies exact colours a few pixels
/// outwards, which keeps to a palette.
void bleed_into_clear_texels(std::vector<std::uint8_t>& rgba, int width, int height);
void bleed_into_clear_texels(std::vector<std::uint16_t>& rgba, int width, int height);

}  // namespace celrast

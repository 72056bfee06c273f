// Pictures that take more than one draw of a frame: the passes made from others, and the ground's shadow.
#pragma once

#include "raster/rasterizer.h"
#include "scene/load.h"

namespace celrast {

/// The frame with no outlines and no ink.
Frame without_lines(Frame frame);

/// Any pass of a frame, without the ground.
Image draw_pass(const Frame& frame, Pass pass, Rasterizer& rasterizer);

/// The floor alone, unhidden by the objects: black, with the share of its light that they block as alpha.
Image draw_ground_shadow(const Frame& frame, const Ground& ground, Rasterizer& rasterizer);

/// Any pass of a frame that stands on the ground.
Image draw_on_ground(const Frame& frame, const Ground& ground, Pass pass, Rasterizer& rasterizer);

}  // namespace celrast

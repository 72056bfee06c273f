// Runs a frame's effects over its finished picture.
#pragma once

#include <functional>

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "raster/frame/frame.h"

namespace celrast {

/// `draw(pass)` is asked for the other pictures that an effect reads. The depth must be drawn with
/// ShaderFrame::raw_depth. Throws Error if a loop does not end.
void apply_effects(const Frame& frame, Isa isa, Image& image, const std::function<Image(Pass)>& draw);

}  // namespace celrast

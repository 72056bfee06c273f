#pragma once

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "celrast/scene.h"

namespace celrast {

/// Draws a scene. Throws Error, with a line for each of the scene's problems.
Image render(const Scene& scene, const RenderOptions& options = {});

}  // namespace celrast

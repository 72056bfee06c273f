// A loaded scene to its finished picture.
#pragma once

#include "compose/series.h"
#include "raster/rasterizer.h"

namespace celrast {

/// One pass of the scene, with its ground and as pixel art if it has those. Throws Error.
Image draw_scene(const LoadedScene& scene, Pass pass, const SeriesAccess& series, Rasterizer& rasterizer);

/// The same for a scene that is not one of a series.
Image draw_still(const LoadedScene& scene, Pass pass, Rasterizer& rasterizer);

}  // namespace celrast

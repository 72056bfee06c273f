#pragma once

#include "compose/series.h"
#include "raster/rasterizer.h"

namespace celrast {

/// Any pass of a scene that has `pixel_art`. All passes have the same silhouette.
Image draw_pixel_art(const LoadedScene& scene, Pass pass, const SeriesAccess& series, Rasterizer& rasterizer);

}  // namespace celrast

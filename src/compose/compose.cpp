#include "compose/compose.h"

#include "compose/layers.h"
#include "compose/pixel_art.h"

namespace celrast {

Image draw_scene(const LoadedScene& scene, Pass pass, const SeriesAccess& series, Rasterizer& rasterizer) {
  if (scene.pixel_art) {
    return draw_pixel_art(scene, pass, series, rasterizer);
  }
  return scene.ground ? draw_on_ground(scene.frame, *scene.ground, pass, rasterizer)
                      : draw_pass(scene.frame, pass, rasterizer);
}

Image draw_still(const LoadedScene& scene, Pass pass, Rasterizer& rasterizer) {
  SeriesCache cache;
  return draw_scene(scene, pass, {.load = [&](const Shot& /*shot*/) { return scene; }, .cache = cache}, rasterizer);
}

}  // namespace celrast

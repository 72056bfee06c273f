#include "compose/compose.h"

#include "compose/layers.h"
#include "compose/pixel_art.h"

namespace celrast {

Image draw_scene(const LoadedScene& scene, Pass pass, const SeriesAccess& series, Renderer& renderer) {
  if (scene.pixel_art) {
    return draw_pixel_art(scene, pass, series, renderer);
  }
  return scene.ground ? draw_on_ground(scene.frame, *scene.ground, pass, renderer)
                      : draw_pass(scene.frame, pass, renderer);
}

Image draw_still(const LoadedScene& scene, Pass pass, Renderer& renderer) {
  SeriesCache cache;
  return draw_scene(scene, pass, {.load = [&](const Shot& /*shot*/) { return scene; }, .cache = cache}, renderer);
}

}  // namespace celrast

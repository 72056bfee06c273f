// Both jobs are isolated: a thread that waits inside one must not pick up another picture, which would hold a second
// rasterizer's memory, or wait for an asset that the same thread is loading.
#include "batch/run/render_context.h"

#include <tbb/task_arena.h>

#include "compose/compose.h"

namespace celrast {

LoadedScene RenderContext::load(const SceneRequest& request) {
  return tbb::this_task_arena::isolate([&] { return load_scene(request, assets_); });
}

Image RenderContext::draw(const LoadedScene& scene, const SceneRequest& request, Pass pass) {
  const auto load_other = [&](const Shot& shot) {
    SceneRequest other = request;
    other.shot = shot;
    return load(other);
  };
  // Within one run, only the input and the swept values tell one series from another.
  SeriesAccess series{request.shot, load_other, series_cache_, request.input.string()};
  for (const Setting& setting : request.settings) {
    series.name.append(1, '\0').append(setting.value);
  }
  std::unique_ptr<Rasterizer> rasterizer;
  if (const std::scoped_lock lock(mutex_); !idle_rasterizers_.empty()) {
    rasterizer = std::move(idle_rasterizers_.back());
    idle_rasterizers_.pop_back();
  }
  if (!rasterizer) {
    rasterizer = std::make_unique<Rasterizer>(isa_);
  }
  Image image;
  tbb::this_task_arena::isolate([&] { image = draw_scene(scene, pass, series, *rasterizer); });
  const std::scoped_lock lock(mutex_);
  idle_rasterizers_.push_back(std::move(rasterizer));
  return image;
}

}  // namespace celrast

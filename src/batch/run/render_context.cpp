// Both jobs are isolated: a thread that waits inside one must not pick up another picture, which would hold a second
// renderer's memory, or wait for an asset that the same thread is loading.
#include "batch/run/render_context.h"

#include <tbb/task_arena.h>

namespace celrast {

LoadedScene RenderContext::load(const SceneRequest& request) {
  return tbb::this_task_arena::isolate([&] { return load_scene(request, assets_); });
}

Image RenderContext::draw(const Frame& frame, Pass pass) {
  std::unique_ptr<Renderer> renderer;
  if (const std::scoped_lock lock(mutex_); !idle_renderers_.empty()) {
    renderer = std::move(idle_renderers_.back());
    idle_renderers_.pop_back();
  }
  if (!renderer) {
    renderer = std::make_unique<Renderer>(isa_);
  }
  Image image;
  tbb::this_task_arena::isolate([&] { renderer->draw(frame, pass, image); });
  const std::scoped_lock lock(mutex_);
  idle_renderers_.push_back(std::move(renderer));
  return image;
}

}  // namespace celrast

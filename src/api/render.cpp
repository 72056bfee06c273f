#include "celrast/render.h"

#include <algorithm>
#include <optional>

#include "api/scene_state.h"
#include "base/threads.h"
#include "compose/compose.h"
#include "scene/load.h"

namespace celrast {

struct Renderer::State {
  std::optional<Rasterizer> rasterizer;
  Isa isa = Isa::kBest;

  LoadedScene built;
  std::shared_ptr<const void> revision;  ///< Of the Scene that it was built from. Null if there is none.
  std::filesystem::path folder;          ///< The current one then, since paths may be relative to it.
};

Renderer::Renderer() = default;

Renderer::Renderer(Renderer&& other) noexcept = default;

Renderer& Renderer::operator=(Renderer&& other) noexcept = default;

Renderer::~Renderer() = default;

Image Renderer::render(const Scene& scene, const RenderOptions& options) {
  if (!state_) {
    state_ = std::make_unique<State>();
  }
  State& kept = *state_;
  const Scene::State& given = *scene.state_;
  Image image;
  run_on_threads(options.threads, [&] {
    std::error_code ignored;
    const std::filesystem::path folder = std::filesystem::current_path(ignored);
    if (kept.revision != given.revision || kept.folder != folder ||
        std::ranges::any_of(kept.built.watched, &FileState::has_changed)) {
      kept.revision = nullptr;
      kept.built = {};  // Before the next one takes memory.
      kept.built = build_scene(given.document, {.watch_files = true}, *given.cache);
      kept.revision = given.revision;
      kept.folder = folder;
    }
    if (!kept.rasterizer || kept.isa != options.isa) {
      kept.rasterizer.emplace(options.isa);
      kept.isa = options.isa;
    }
    image = draw_still(kept.built, options.pass, *kept.rasterizer);
  });
  return image;
}

Image render(const Scene& scene, const RenderOptions& options) { return Renderer().render(scene, options); }

}  // namespace celrast

#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "assets/cache.h"
#include "compose/series.h"
#include "raster/rasterizer.h"
#include "scene/load.h"

namespace celrast {

/// Loads and draws for any number of threads, which share its assets and take turns with its rasterizers.
class RenderContext {
 public:
  explicit RenderContext(Isa isa) : isa_(isa) {}

  /// Throws Error.
  LoadedScene load(const SceneRequest& request);
  /// `scene` is what load() gave for `request`. Throws Error.
  Image draw(const LoadedScene& scene, const SceneRequest& request, Pass pass);

 private:
  Isa isa_;
  AssetCache assets_;
  SeriesCache series_cache_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Rasterizer>> idle_rasterizers_;
};

}  // namespace celrast

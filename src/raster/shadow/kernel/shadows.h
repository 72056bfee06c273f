// How much of each light reaches each pixel.
#pragma once

#include "raster/shadow/kernel/shadow_pages.h"
#include "raster/tile/kernel/interpolator.h"

namespace celrast::CELRAST_ISA {

class Shadows {
 public:
  Shadows(Arena& arena, StageClock& clock) : pages_(arena, clock) {}

  /// Chooses the maps that can darken a layer in a tile.
  void prepare(const FrameShadows& scene, const Tile& tile, const Layer& layer, bool receives);
  bool needs_receivers() const { return !maps_.empty(); }

  /// For each vector, an entry for each light: 1 is lit and 0 is shadowed, with an edge about a pixel wide.
  const Float* visibility(const FrameShadows& scene, const Interpolator& interpolator, Batch& batch);

 private:
  struct LightMap {
    std::size_t light;
    const ShadowMap* map;
  };

  void look_up(const FrameShadows& scene, const LightMap& source, const Interpolator& interpolator, Batch& batch);

  ShadowPages pages_;
  const Tile* tile_ = nullptr;
  const Layer* layer_ = nullptr;
  bool receives_ = false;
  bool all_lit_ = false;  ///< Whether `visibility_` holds nothing but 1.
  std::vector<LightMap> maps_;
  std::vector<Float> visibility_;
};

}  // namespace celrast::CELRAST_ISA

// Which pixels of a masked layer are there.
#pragma once

#include "raster/tile/kernel/interpolator.h"

namespace celrast::CELRAST_ISA {

class AlphaTest {
 public:
  AlphaTest(const Tile& tile, const Layer& layer)
      : tile_(tile),
        layer_(layer),
        smooth_(layer.material->smooth_alpha && layer.material->alpha_mode == AlphaMode::kMask &&
                layer.material->texture),
        interpolator_(tile, layer, {.uv_sets = layer.material->uv_sets, .colors = tints_by_vertex(layer)}) {}

  /// Takes the pixels of a block that fail out of each sample's mask.
  void operator()(const Patch& block, std::span<Mask> passed) const;

  /// Whether keep() cannot be used.
  bool needs_whole_blocks() const { return layer_.material->user_shader != nullptr; }

  /// For up to a batch of quads. Writes 1 for a sample that is there and 0 for one that is not: every sample of the
  /// first vector, then of the second...
  void keep(std::span<const Patch> quads, int samples, Float* kept) const;

 private:
  const Tile& tile_;
  const Layer& layer_;
  bool smooth_;
  Interpolator interpolator_;
};

}  // namespace celrast::CELRAST_ISA

// Which pixels of a masked layer are there.
#pragma once

#include <algorithm>

#include "raster/tile/kernel/interpolator.h"
#include "raster/tile/kernel/scan.h"
#include "raster/tile/kernel/shader_inputs.h"
#include "shading/kernel/material_maps.h"

namespace celrast::CELRAST_ISA {

class AlphaTest {
 public:
  AlphaTest(const Tile& tile, const Layer& layer)
      : tile_(tile),
        layer_(layer),
        interpolator_(tile, layer, {.uv_sets = layer.material->uv_sets, .colors = tints_by_vertex(layer)}) {}

  /// Takes the pixels that fail out of `passed`.
  template <int kSamples>
  void operator()(const Cover<kSamples>& cover, std::span<Mask> passed) const {
    if (layer_.material->user_shader) {
      test_by_shader(
          {tile_.triangles[cover.id], static_cast<std::uint16_t>(cover.x), static_cast<std::uint16_t>(cover.y)}, tile_,
          layer_, passed);
      return;
    }
    if (std::any_of(passed.begin(), passed.end(), [](Mask mask) { return any(mask); })) {
      const Mask kept =
          keeps({tile_.triangles[cover.id], static_cast<std::uint16_t>(cover.x), static_cast<std::uint16_t>(cover.y)});
      for (Mask& mask : passed) {
        mask = mask & kept;
      }
    }
  }

 private:
  [[gnu::noinline]] Mask keeps(const Patch& block) const {
    Surface surface;
    surface.uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
    surface.alpha = 1.0F;
    interpolator_.interpolate_paint(block, surface);
    return material_alpha(*layer_.material, surface) >= layer_.cutoff;
  }

  const Tile& tile_;
  const Layer& layer_;
  Interpolator interpolator_;
};

}  // namespace celrast::CELRAST_ISA

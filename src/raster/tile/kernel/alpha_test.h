// Which pixels of a masked layer are there.
#pragma once

#include <algorithm>

#include "raster/tile/kernel/interpolator.h"
#include "raster/tile/kernel/scan.h"
#include "raster/tile/kernel/shader_inputs.h"
#include "shading/kernel/material_maps.h"
#include "shading/kernel/smooth_alpha.h"

namespace celrast::CELRAST_ISA {

class AlphaTest {
 public:
  AlphaTest(const Tile& tile, const Layer& layer)
      : tile_(tile),
        layer_(layer),
        smooth_(layer.material->smooth_alpha && layer.material->alpha_mode == AlphaMode::kMask &&
                layer.material->texture),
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
    if (std::none_of(passed.begin(), passed.end(), [](Mask mask) { return any(mask); })) {
      return;
    }
    const Patch block{tile_.triangles[cover.id], static_cast<std::uint16_t>(cover.x),
                      static_cast<std::uint16_t>(cover.y)};
    if (kSamples > 1 && smooth_) {
      keep_share(block, passed);
      return;
    }
    const Mask kept = keeps(block);
    for (Mask& mask : passed) {
      mask = mask & kept;
    }
  }

 private:
  Surface paint(const Patch& block) const {
    Surface surface;
    surface.uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
    surface.alpha = 1.0F;
    interpolator_.interpolate_paint(block, surface);
    return surface;
  }

  [[gnu::noinline]] Mask keeps(const Patch& block) const {
    return smooth_ ? masked_coverage(*layer_.material, paint(block)) >= 0.5F
                   : material_alpha(*layer_.material, paint(block)) >= layer_.cutoff;
  }

  [[gnu::noinline]] void keep_share(const Patch& block, std::span<Mask> passed) const {
    const Float coverage = masked_coverage(*layer_.material, paint(block));
    const Pixels pixels = tile_.pixels_of_block(block);
    const int samples = static_cast<int>(passed.size());
    for (int sample = 0; sample < samples; ++sample) {
      passed[sample] = passed[sample] & (coverage > coverage_threshold(pixels.x, pixels.y, sample, samples));
    }
  }

  const Tile& tile_;
  const Layer& layer_;
  bool smooth_;
  Interpolator interpolator_;
};

}  // namespace celrast::CELRAST_ISA

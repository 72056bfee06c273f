#include "raster/tile/kernel/alpha_test.h"

#include <algorithm>

#include "base/assert.h"
#include "raster/tile/kernel/shader_inputs.h"
#include "shading/kernel/material_maps.h"
#include "shading/kernel/smooth_alpha.h"

namespace celrast::CELRAST_ISA {

[[gnu::noinline]] void AlphaTest::operator()(const Patch& block, std::span<Mask> passed) const {
  if (layer_.material->user_shader) {
    test_by_shader(block, tile_, layer_, passed);
    return;
  }
  if (std::none_of(passed.begin(), passed.end(), [](Mask mask) { return any(mask); })) {
    return;
  }
  std::array<Patch, kQuads> quads;
  for (int quad = 0; quad < kQuads; ++quad) {
    quads[quad] = quad_of_block(block, quad);
  }
  std::array<Float, 8> kept;
  keep(quads, static_cast<int>(passed.size()), kept.data());
  for (std::size_t sample = 0; sample < passed.size(); ++sample) {
    passed[sample] = passed[sample] & (kept[sample] > 0.0F);
  }
}

[[gnu::noinline]] void AlphaTest::keep(std::span<const Patch> quads, int samples, Float* kept) const {
  CELRAST_ASSERT(!layer_.material->user_shader && quads.size() <= kBatchSize * kQuads);
  const Material& material = *layer_.material;
  std::array<Surface, kBatchSize> storage;
  const std::span surfaces(storage.data(), (quads.size() + kQuads - 1) / kQuads);
  interpolator_.interpolate_paint(quads, surfaces.data());
  if (!smooth_) {
    apply_alpha(material, surfaces);
    for (const Surface& surface : surfaces) {
      kept = std::fill_n(kept, samples, only(surface.alpha >= layer_.cutoff, 1.0F));
    }
    return;
  }
  const Surface* surface = surfaces.data();
  for_each_vector(quads, [&](const Patch* patches, int /*real*/) {
    const Float coverage = masked_coverage(material, *surface++);
    const Pixels pixels = tile_.pixels_of_quads(patches);
    for (int sample = 0; sample < samples; ++sample) {
      *kept++ = only(
          samples == 1 ? coverage >= 0.5F : coverage > coverage_threshold(pixels.x, pixels.y, sample, samples), 1.0F);
    }
  });
}

}  // namespace celrast::CELRAST_ISA

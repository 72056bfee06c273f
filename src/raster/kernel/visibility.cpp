#include "raster/kernel/visibility.h"

#include "raster/kernel/interpolator.h"
#include "raster/kernel/scan.h"

namespace celrast::CELRAST_ISA {
namespace {

[[gnu::noinline]] Mask passes_alpha_test(const Interpolator& interpolator, const Layer& layer, const Patch& block) {
  Surface surface;
  surface.uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
  surface.alpha = 1.0F;
  interpolator.interpolate_paint(block, surface);
  return material_alpha(*layer.material, surface) >= layer.cutoff;
}

/// `test(cover, passed)` may take samples away before they are written.
template <int kSamples, bool kKeepIds, class Test>
[[gnu::flatten, gnu::noinline]] void draw_group(Tile& tile, const Group& group, const Test& test) {
  Float* const nearness = tile.nearness.data();
  Int* const ids = tile.ids.data();
  Scanner<kSamples>(tile).scan(group, [=, &test](const Cover<kSamples>& cover) {
    const std::size_t first = static_cast<std::size_t>(cover.block) * kSamples;
    std::array<Mask, kSamples> passed;
    for (int sample = 0; sample < kSamples; ++sample) {
      passed[sample] = cover.inside[sample] & (cover.nearness[sample] > nearness[first + sample]);
    }
    test(cover, passed);
    for (int sample = 0; sample < kSamples; ++sample) {
      nearness[first + sample] = select(passed[sample], cover.nearness[sample], nearness[first + sample]);
      if constexpr (kKeepIds) {
        ids[first + sample] = select(passed[sample], Int(cover.id), ids[first + sample]);
      }
    }
  });
}

template <int kSamples, bool kKeepIds>
void draw_groups(Tile& tile) {
  const View& view = tile.binned->view;
  std::fill(tile.nearness.begin(), tile.nearness.end(), Float(view.nearness(view.far)));
  if constexpr (kKeepIds) {
    std::fill(tile.ids.begin(), tile.ids.end(), Int(kNoTriangle));
  }
  using Passed = std::array<Mask, kSamples>;
  for (const Group& group : tile.groups) {
    const Layer& layer = *group.layer;
    if (layer.coverage == Coverage::kOpaque) {
      draw_group<kSamples, kKeepIds>(tile, group, [](const Cover<kSamples>& /*cover*/, Passed& /*passed*/) {});
    } else if (layer.coverage == Coverage::kMasked) {
      const Interpolator interpolator(tile, layer,
                                      {.uv_sets = layer.material->uv_sets, .colors = tints_by_vertex(layer)});
      draw_group<kSamples, kKeepIds>(tile, group, [&](const Cover<kSamples>& cover, Passed& passed) {
        if (std::any_of(passed.begin(), passed.end(), [](Mask mask) { return any(mask); })) {
          const Mask kept = passes_alpha_test(
              interpolator, layer,
              {tile.triangles[cover.id], static_cast<std::uint16_t>(cover.x), static_cast<std::uint16_t>(cover.y)});
          for (Mask& mask : passed) {
            mask = mask & kept;
          }
        }
      });
    }
  }
}

}  // namespace

void find_visible(Tile& tile) {
  with_samples(tile.samples, [&]<int kSamples>() { draw_groups<kSamples, true>(tile); });
}

void find_nearest(Tile& tile) { draw_groups<1, false>(tile); }

}  // namespace celrast::CELRAST_ISA

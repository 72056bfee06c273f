#include "raster/tile/kernel/visibility.h"

#include "raster/tile/kernel/alpha_test.h"
#include "raster/tile/kernel/depth_ties.h"

namespace celrast::CELRAST_ISA {
namespace {

/// `test(cover, passed)` may take samples away before they are written.
template <int kSamples, bool kKeepIds, class Test>
[[gnu::flatten, gnu::noinline]] void draw_group(Tile& tile, const Group& group, const Test& test) {
  Float* const nearness = tile.nearness.data();
  Int* const ids = tile.ids.data();
  DepthTies ties(tile);
  Scanner<kSamples>(tile).scan(group, [&](const Cover<kSamples>& cover) {
    const std::size_t first = static_cast<std::size_t>(cover.block) * kSamples;
    std::array<Mask, kSamples> passed;
    for (int sample = 0; sample < kSamples; ++sample) {
      passed[sample] = cover.inside[sample] & (cover.nearness[sample] > nearness[first + sample]);
    }
    if constexpr (kKeepIds) {
      ties.settle<kSamples>(cover, nearness + first, passed);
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
  const auto draw = [&](const Group& group) {
    if (group.layer->coverage == Coverage::kOpaque) {
      draw_group<kSamples, kKeepIds>(tile, group, [](const Cover<kSamples>& /*cover*/, std::span<Mask> /*passed*/) {});
    } else if (group.layer->coverage == Coverage::kMasked) {
      draw_group<kSamples, kKeepIds>(tile, group, AlphaTest(tile, *group.layer));
    }
  };
  for (const Group& group : tile.groups) {
    if (group.layer->is_outline()) {
      tile.for_each_run(
          group, [](const Triangle& band) { return !band.is_deferred(); }, draw);
    } else {
      draw(group);
    }
  }
}

}  // namespace

void find_visible(Tile& tile) {
  with_samples(tile.samples, [&]<int kSamples>() { draw_groups<kSamples, true>(tile); });
}

void find_nearest(Tile& tile) {
  CELRAST_ASSERT(tile.samples == 1);
  draw_groups<1, false>(tile);
}

}  // namespace celrast::CELRAST_ISA

#include "raster/tile/kernel/visibility.h"

#include "raster/tile/kernel/alpha_test.h"
#include "raster/tile/kernel/depth_ties.h"

namespace celrast::CELRAST_ISA {
namespace {

template <int kSamples, bool kKeepIds>
void write_samples(const Cover<kSamples>& cover, const std::array<Mask, kSamples>& passed, Float* nearness, Int* ids) {
  const std::size_t first = static_cast<std::size_t>(cover.block) * kSamples;
  for (int sample = 0; sample < kSamples; ++sample) {
    nearness[first + sample] = select(passed[sample], cover.nearness[sample], nearness[first + sample]);
    if constexpr (kKeepIds) {
      ids[first + sample] = select(passed[sample], Int(cover.id), ids[first + sample]);
    }
  }
}

/// Scans a triangle again, for the samples at which its depth was too close to call.
template <int kSamples>
[[gnu::noinline]] void draw_ties(Tile& tile, const Group& triangle) {
  DepthTies ties(tile);
  Scanner<kSamples>(tile).scan(triangle, [&](const Cover<kSamples>& cover) {
    const int first = cover.block * kSamples;
    std::array<Mask, kSamples> passed;
    for (int sample = 0; sample < kSamples; ++sample) {
      passed[sample] = cover.inside[sample] & (cover.nearness[sample] > tile.nearness[first + sample]);
    }
    ties.settle<kSamples>(cover, &tile.nearness[first], passed);
    if (triangle.layer->coverage == Coverage::kMasked) {
      AlphaTest(tile, *triangle.layer)(cover, passed);
    }
    write_samples<kSamples, true>(cover, passed, tile.nearness.data(), tile.ids.data());
  });
}

/// `test(cover, passed)` may take samples away before they are written.
template <int kSamples, bool kKeepIds, class Test>
[[gnu::flatten, gnu::noinline]] void draw_group(Tile& tile, const Group& group, const Test& test) {
  Float* const nearness = tile.nearness.data();
  Int* const ids = tile.ids.data();
  // Ties are only noted in the loop. A call there would force every vector out of the registers.
  constexpr float kNoTie = std::numeric_limits<float>::max();
  Float closest = kNoTie;  // The least difference in depth at any sample of the present triangle.
  const auto draw_block = [&](const Cover<kSamples>& cover) {
    const std::size_t first = static_cast<std::size_t>(cover.block) * kSamples;
    std::array<Mask, kSamples> passed;
    for (int sample = 0; sample < kSamples; ++sample) {
      if constexpr (kKeepIds) {
        const Float lead = cover.nearness[sample] - nearness[first + sample];
        passed[sample] = cover.inside[sample] & (lead > cover.depth_error);
        closest = min(closest, select(cover.inside[sample], abs(lead), kNoTie));
      } else {
        passed[sample] = cover.inside[sample] & (cover.nearness[sample] > nearness[first + sample]);
      }
    }
    test(cover, passed);
    write_samples<kSamples, kKeepIds>(cover, passed, nearness, ids);
  };
  Scanner<kSamples>(tile).scan(group, draw_block, [&](std::int32_t id, float depth_error) {
    if (kKeepIds && any(closest <= depth_error)) [[unlikely]] {
      draw_ties<kSamples>(tile, {group.layer, id, id + 1});
    }
    closest = kNoTie;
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

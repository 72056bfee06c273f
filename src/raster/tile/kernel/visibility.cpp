#include "raster/tile/kernel/visibility.h"

#include "raster/tile/kernel/alpha_queue.h"
#include "raster/tile/kernel/depth_ties.h"

namespace celrast::CELRAST_ISA {
namespace {

/// The whole depth test of one block, with its ties.
template <int kSamples>
[[gnu::flatten, gnu::noinline]] void draw_cover(Tile& tile, const Cover<kSamples>& cover, DepthTies& ties) {
  Float* const nearness = &tile.nearness[cover.block * kSamples];
  Int* const ids = &tile.ids[cover.block * kSamples];
  std::array<Mask, kSamples> passed;
  for (int sample = 0; sample < kSamples; ++sample) {
    passed[sample] = cover.inside[sample] & (cover.nearness[sample] > nearness[sample]);
  }
  ties.settle<kSamples>(cover, nearness, passed);
  for (int sample = 0; sample < kSamples; ++sample) {
    nearness[sample] = select(passed[sample], cover.nearness[sample], nearness[sample]);
    store_where(passed[sample], cover.id, ids[sample]);
  }
}

/// Scans a triangle again, for the samples at which its depth was too close to call.
template <int kSamples>
[[gnu::noinline]] void draw_ties(Tile& tile, const Group& triangle) {
  DepthTies ties(tile);
  Scanner<kSamples>(tile).scan(triangle, [&](const Cover<kSamples>& cover) { draw_cover(tile, cover, ties); });
}

template <int kSamples>
[[gnu::flatten, gnu::noinline]] void draw_opaque(Tile& tile, const Group& group) {
  Float* const nearness = tile.nearness.data();
  Int* const ids = tile.ids.data();
  // Ties are only noted in the loop. A call there would force every vector out of the registers.
  constexpr float kNoTie = std::numeric_limits<float>::max();
  Float closest = kNoTie;  // The least difference in depth at any sample since the last check.
  const Mask may_tie = Mask::first(group.layer->is_outline() ? 0 : kLanes);  // An outline is in no plane.
  const auto draw_block = [&](const Cover<kSamples>& cover) {
    const std::size_t first = static_cast<std::size_t>(cover.block) * kSamples;
    for (int sample = 0; sample < kSamples; ++sample) {
      const Float old = nearness[first + sample];
      const Float lead = cover.nearness[sample] - old;
      const Mask passed = above(cover.inside[sample], lead, only(may_tie, cover.depth_error));
      closest = least_magnitude(cover.inside[sample], closest, lead);
      nearness[first + sample] = select(passed, cover.nearness[sample], old);
      store_where(passed, cover.id, ids[first + sample]);
    }
  };
  std::int32_t settled = kNoTriangle;
  Scanner<kSamples>(tile).scan(group, draw_block, [&](std::int32_t id, float depth_error) {
    if (any(may_tie & (closest <= depth_error)) && id != settled) [[unlikely]] {
      draw_ties<kSamples>(tile, {group.layer, id, id + 1});
      settled = id;
    }
    closest = kNoTie;
  });
}

template <int kSamples>
[[gnu::flatten, gnu::noinline]] void draw_masked(Tile& tile, const Group& group) {
  DepthTies ties(tile);
  Scanner<kSamples> scanner(tile);
  scan_masked(scanner, tile, group, [&](const Cover<kSamples>& cover) { draw_cover(tile, cover, ties); });
}

}  // namespace

void find_visible(Tile& tile) {
  tile.clear_nearness();
  std::fill(tile.ids.begin(), tile.ids.end(), Int(kNoTriangle));
  const auto draw = [&](const Group& group) {
    with_samples(tile.samples, [&]<int kSamples>() {
      if (group.layer->tests_alpha()) {
        draw_masked<kSamples>(tile, group);
      } else if (group.layer->coverage != Coverage::kBlended) {
        draw_opaque<kSamples>(tile, group);
      }
    });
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

}  // namespace celrast::CELRAST_ISA

#include "raster/shadow/kernel/page_depths.h"

#include <algorithm>

#include "base/assert.h"
#include "raster/tile/kernel/alpha_queue.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Measuring the HiZ costs about as much as drawing this many blocks.
constexpr int kBlocksWorthHiZ = HiZ::kSide * HiZ::kSide / kLanes / 2;

/// More triangles than this in a page are small, and are drawn in less time than it would take to sort them.
constexpr std::size_t kMostSorted = 200;

auto keeping_nearest(Tile& tile) {
  return [nearness = tile.nearness.data()](const Cover<1>& cover) {
    Float& old = nearness[cover.block];
    old = select(cover.inside[0], max(cover.nearness[0], old), old);
  };
}

/// Each returns the number of blocks that it scanned.
[[gnu::flatten, gnu::noinline]] int draw_opaque(Tile& tile, const Group& group, const HiZ* hi_z) {
  Scanner<1> scanner(tile, hi_z);
  scanner.scan(group, keeping_nearest(tile));
  return scanner.blocks_scanned;
}

[[gnu::flatten, gnu::noinline]] int draw_masked(Tile& tile, const Group& group, const HiZ* hi_z) {
  Scanner<1> scanner(tile, hi_z);
  scan_masked(scanner, tile, group, keeping_nearest(tile));
  return scanner.blocks_scanned;
}

}  // namespace

void PageDepths::split(Tile& tile, const Group& group) {
  const Triangle** const triangles = tile.triangles.data();
  backs_.resize(std::max<std::size_t>(backs_.size(), group.end - group.first));
  const Triangle** const backs = backs_.data();
  std::int32_t front_end = group.first;
  std::size_t back_count = 0;
  float nearest = -std::numeric_limits<float>::infinity();
  for (std::int32_t id = group.first; id < group.end; ++id) {
    const Triangle* triangle = triangles[id];
    const std::uint32_t back = triangle->flags & Triangle::kBack;
    nearest = std::max(nearest, triangle->a.nearness);
    triangles[front_end] = backs[back_count] = triangle;
    front_end += static_cast<std::int32_t>(1 - back);
    back_count += back;
  }
  std::copy_n(backs, back_count, triangles + front_end);
  sides_.push_back({{group.layer, group.first, front_end}, false, nearest});
  sides_.push_back({{group.layer, front_end, group.end}, true, nearest});
}

void PageDepths::draw(Tile& tile, HiZ& scratch) {
  CELRAST_ASSERT(tile.samples == 1 && tile.side == HiZ::kSide);
  tile.clear_nearness();
  sides_.clear();
  for (const Group& group : tile.groups) {
    if (group.layer->coverage == Coverage::kBlended) {
      continue;
    }
    if (!group.layer->tests_alpha() && tile.triangles.size() > kMostSorted) {
      draw_opaque(tile, group, nullptr);
    } else {
      split(tile, group);
    }
  }
  std::sort(sides_.begin(), sides_.end(),
            [](const Side& a, const Side& b) { return a.back != b.back ? b.back : a.nearest > b.nearest; });
  const HiZ* hi_z = nullptr;
  int unmeasured = 0;
  for (const auto& [group, back, nearest] : sides_) {
    if (group.first == group.end) {
      continue;
    }
    if (unmeasured >= kBlocksWorthHiZ) {
      scratch.measure(tile);
      hi_z = &scratch;
      unmeasured = 0;
    }
    unmeasured += (group.layer->tests_alpha() ? draw_masked : draw_opaque)(tile, group, hi_z);
  }
}

}  // namespace celrast::CELRAST_ISA

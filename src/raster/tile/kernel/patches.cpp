#include "raster/tile/kernel/patches.h"

#include "raster/tile/kernel/scan.h"

namespace celrast::CELRAST_ISA {
namespace {

Patch block_patch(const Triangle* triangle, int block, int x, int y) {
  return {triangle, static_cast<std::uint16_t>(x), static_cast<std::uint16_t>(y), static_cast<std::uint32_t>(block)};
}

}  // namespace

template <int kSamples>
[[gnu::flatten]] void Patches::collect(const Tile& tile, const Float* shares) {
  std::size_t used = 0;
  std::size_t found = 0;
  // A PackedPatch in each quad, but for its id, and with the block's place and slot left to add.
  const Int field = Int::count() & 3;
  const Int quad_fields =
      select(field == 2, (lane_x() & 2) | shift_left<16>(lane_y() & 2), shift_right<2>(Int::count()));
  tile.for_each_block([&](int block, int x, int y) {
    std::array<Int, kSamples> ids;
    std::copy_n(&tile.ids[block * kSamples], kSamples, ids.begin());
    const std::int32_t first = tile.ids[block * kSamples].at(0);
    Mask same = ids[0] == first;
    for (int sample = 1; sample < kSamples; ++sample) {
      same = same & (ids[sample] == first);
    }
    if (shares == nullptr && all(same)) {
      if (first == kNoTriangle) {
        empty_blocks.push_back(block);
      } else {
        groups[tile.group_of[first]].blocks.push_back(block_patch(tile.triangles[first], block, x, y));
      }
      return;
    }

    if (constexpr std::size_t kMost = 4 * kSamples + 1; weights.size() < used + kMost) {
      weights.resize(2 * (used + kMost));
      packed_.resize(weights.size() * kQuads);
    }
    Float* const block_weights = weights.data();
    PackedPatch* const packed = packed_.data();
    // Takes one id out of each quad, and records its samples' share.
    const auto take = [&](Int id) {
      Float weight = 0.0F;
      for (int sample = 0; sample < kSamples; ++sample) {
        const Mask match = ids[sample] == id;
        const Float share = only(match, shares != nullptr ? shares[block * kSamples + sample] : 1.0F / kSamples);
        weight = sample == 0 ? share : weight + share;
        ids[sample] = select(match, Int(kNoTriangle), ids[sample]);
      }
      block_weights[used] = weight;
      return used++;
    };
    mixed_blocks.push_back({block, static_cast<std::uint32_t>(take(kNoTriangle))});
    // Lowest id first, so that each pixel's colours are summed in the same order whatever the vector's width.
    while (true) {
      Int lowest = ids[0];
      for (int sample = 1; sample < kSamples; ++sample) {
        lowest = min(lowest, ids[sample]);
      }
      const Mask left = lowest < kNoTriangle;
      if (!any(left)) {
        break;
      }
      lowest = quad_min(lowest);
      const std::uint32_t live = (lowest < kNoTriangle).bits();
      const auto slot = static_cast<std::int32_t>(take(lowest) * kQuads);
      const Float records =
          from_bits(select(field == 0, lowest, quad_fields + select(field == 2, Int(x | y << 16), Int(slot))));
      for (int quad = 0; quad < kQuads; ++quad) {
        Quad::of(records, quad).store(&packed[found]);
        found += live >> (4 * quad) & 1U;
      }
    }
  });
  sort_into_groups(tile, {packed_.data(), found});
}

void Patches::sort_into_groups(const Tile& tile, std::span<const PackedPatch> packed) {
  const Triangle* const* const triangles = tile.triangles.data();
  for (auto next = packed.begin(); next != packed.end();) {
    const std::uint32_t index = tile.group_of[next->id];
    const Group group = tile.groups[index];
    const std::uint32_t* const indices = group.layer->mesh->indices.data();
    std::vector<Patch>& quads = groups[index].quads;
    for (; next != packed.end() && next->id >= group.first && next->id < group.end; ++next) {
      const Triangle* triangle = triangles[next->id];
      __builtin_prefetch(indices + std::size_t{3} * triangle->source);
      quads.push_back({triangle, next->x, next->y, next->slot});
    }
  }
}

void Patches::clear(const Tile& tile) {
  groups.resize(std::max(groups.size(), tile.groups.size()));
  for (std::size_t group = 0; group < tile.groups.size(); ++group) {
    groups[group].blocks.clear();
    groups[group].quads.clear();
  }
  empty_blocks.clear();
  mixed_blocks.clear();
}

void Patches::collect(const Tile& tile, const Float* shares) {
  clear(tile);
  with_samples(tile.samples, [&]<int kSamples>() { collect<kSamples>(tile, shares); });
}

void Patches::collect_filled(const Tile& tile) {
  clear(tile);
  tile.for_each_block([&, &blocks = groups[0].blocks, triangle = tile.triangles[0]](int block, int x, int y) {
    blocks.push_back(block_patch(triangle, block, x, y));
  });
}

}  // namespace celrast::CELRAST_ISA

#include "raster/kernel/patches.h"

#include "raster/kernel/scan.h"

namespace celrast::CELRAST_ISA {

template <int kSamples>
[[gnu::flatten]] void Patches::collect(const Tile& tile, const Float* shares) {
  const auto patch = [&](std::int32_t id, int x, int y, std::size_t slot) {
    return Patch{tile.triangles[id], static_cast<std::uint16_t>(x), static_cast<std::uint16_t>(y),
                 static_cast<std::uint32_t>(slot)};
  };
  std::size_t used = 0;
  tile.for_each_block([&](int block, int x, int y) {
    std::array<Int, kSamples> ids;
    std::copy_n(&tile.ids[block * kSamples], kSamples, ids.begin());
    const std::int32_t first = ids[0].first();
    Mask same = ids[0] == first;
    for (int sample = 1; sample < kSamples; ++sample) {
      same = same & (ids[sample] == first);
    }
    if (shares == nullptr && all(same)) {
      if (first == kNoTriangle) {
        empty_blocks.push_back(block);
      } else {
        groups[tile.group_of[first]].blocks.push_back(patch(first, x, y, block));
      }
      return;
    }

    if (constexpr std::size_t kMost = 4 * kSamples + 1; weights.size() < used + kMost) {
      weights.resize(2 * (used + kMost));
    }
    // Takes one id out of each quad, and records its samples' share.
    const auto take = [&](Int id) {
      Float weight = 0.0F;
      for (int sample = 0; sample < kSamples; ++sample) {
        const Mask match = ids[sample] == id;
        weight += only(match, shares != nullptr ? shares[block * kSamples + sample] : 1.0F / kSamples);
        ids[sample] = select(match, Int(kNoTriangle), ids[sample]);
      }
      weights[used] = weight;
      return used++;
    };
    mixed_blocks.push_back({block, static_cast<std::uint32_t>(take(kNoTriangle))});
    // Lowest id first, so that each pixel's colours are summed in the same order whatever the vector's width.
    while (true) {
      Int lowest = ids[0];
      for (int sample = 1; sample < kSamples; ++sample) {
        lowest = min(lowest, ids[sample]);
      }
      lowest = quad_min(lowest);
      const std::uint32_t live = (lowest < kNoTriangle).bits() & 0x1111U;
      if (live == 0) {
        break;
      }
      const std::size_t slot = take(lowest) * kQuads;
      const Lanes<std::int32_t> chosen = lowest.lanes();
      for_each_bit(live, [&](int lane) {
        const int quad = lane / 4;
        groups[tile.group_of[chosen[lane]]].quads.push_back(
            patch(chosen[lane], x + quad % 2 * 2, y + quad / 2 * 2, slot + quad));
      });
    }
  });
}

void Patches::collect(const Tile& tile, const Float* shares) {
  groups.resize(std::max(groups.size(), tile.groups.size()));
  for (std::size_t group = 0; group < tile.groups.size(); ++group) {
    groups[group].blocks.clear();
    groups[group].quads.clear();
  }
  empty_blocks.clear();
  mixed_blocks.clear();
  with_samples(tile.samples, [&]<int kSamples>() { collect<kSamples>(tile, shares); });
}

}  // namespace celrast::CELRAST_ISA

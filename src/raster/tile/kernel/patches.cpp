#include "raster/tile/kernel/patches.h"

#include <utility>

#include "base/assert.h"
#include "raster/tile/kernel/scan.h"

namespace celrast::CELRAST_ISA {
namespace {

/// How much of each pixel of a block these ids take.
template <int kSamples>
Float weight_of(Int id, const Int* ids, const Float* shares) {
  const auto share = [&](int sample) {
    return only(ids[sample] == id, shares != nullptr ? shares[sample] : 1.0F / kSamples);
  };
  Float weight = share(0);
  for (int sample = 1; sample < kSamples; ++sample) {
    weight += share(sample);
  }
  return weight;
}

/// In each quad of a block, the lowest id that is above `id`.
template <int kSamples>
Int next_id(Int id, const Int* ids) {
  Int lowest = kNoTriangle;
  for (int sample = 0; sample < kSamples; ++sample) {
    lowest = select(ids[sample] > id, min(lowest, ids[sample]), lowest);
  }
  return quad_min(lowest);
}

}  // namespace

/// Each round takes one triangle out of every quad of the pending blocks. A loop over one block's triangles would end
/// where the processor cannot foresee. The lowest id goes first, so that each pixel's colours are summed in the same
/// order whatever the vector's width.
template <int kSamples>
[[gnu::flatten, gnu::noinline]] void Patches::list_quads(const Tile& tile, const Float* shares,
                                                         std::size_t pending_count) {
  constexpr std::size_t kMostRounds = 4 * kSamples;
  std::array<PackedPatch, (kMostRounds * kMostPending + 2) * kQuads> packed;
  std::size_t found = 0;
  std::size_t used = weights_used_;
  Float* const block_weights = weights.data();
  const Int* const tile_ids = tile.ids.data();
  const Mask holds_place = (Int::count() & 3) == 0;
  const Mask holds_patch = (Int::count() & 3) < 2;
  const Int in_block = (lane_x() & 2) | shift_left<8>(lane_y() & 2) | shift_left<16>(shift_right<2>(Int::count()));
  while (pending_count > 0) {
    for (std::size_t i = 0, count = std::exchange(pending_count, 0); i < count; ++i) {
      const Pending pending = pending_[i];
      const Int id = next_ids_[i];
      const std::size_t first = static_cast<std::size_t>(pending.block) * kSamples;
      block_weights[used] = weight_of<kSamples>(id, tile_ids + first, shares != nullptr ? shares + first : nullptr);
      const Int place = in_block + (pending.place | static_cast<std::int32_t>(used++ * kQuads << 16U));
      const Mask live = holds_patch & (id < kNoTriangle);
      Packer{live}(select(holds_place, place, id)).store(reinterpret_cast<std::int32_t*>(&packed[found]));
      found += std::popcount(live.bits()) / 2;

      const Int next = next_id<kSamples>(id, tile_ids + first);
      pending_[pending_count] = pending;
      next_ids_[pending_count] = next;
      pending_count += any(next < kNoTriangle) ? 1 : 0;
    }
  }
  weights_used_ = used;
  sort_into_groups(tile, {packed.data(), found});
}

template <int kSamples>
[[gnu::flatten]] void Patches::collect(const Tile& tile, const Float* shares) {
  CELRAST_ASSERT(tile.block_count() * kQuads * (4 * kSamples + 1) <= 1 << 16);  // For the slots.
  weights_used_ = 0;
  std::size_t pending_count = 0;
  tile.for_each_block([&](int block, int x, int y) {
    const Int* const ids = &tile.ids[block * kSamples];
    const std::int32_t first = ids[0].at(0);
    Int differences = ids[0] ^ first;
    for (int sample = 1; sample < kSamples; ++sample) {
      differences = differences | (ids[sample] ^ first);
    }
    if (shares == nullptr && all(differences == 0)) {
      if (first == kNoTriangle) {
        empty_blocks.push_back(block);
      } else {
        groups[tile.group_of[first]].blocks.push_back(make_patch(tile.triangles[first], first, x, y, block));
      }
      return;
    }
    if (pending_count == 0) {
      weights.resize(std::max(weights.size(), weights_used_ + kMostPending * (4 * kSamples + 1)));
    }
    mixed_blocks.push_back({block, static_cast<std::uint32_t>(weights_used_)});
    weights[weights_used_++] =
        weight_of<kSamples>(kNoTriangle, ids, shares != nullptr ? shares + block * kSamples : nullptr);
    pending_[pending_count] = {block, x | y << 8};
    next_ids_[pending_count] = next_id<kSamples>(-1, ids);
    if (++pending_count == kMostPending) {
      list_quads<kSamples>(tile, shares, std::exchange(pending_count, 0));
    }
  });
  list_quads<kSamples>(tile, shares, pending_count);
}

void Patches::sort_into_groups(const Tile& tile, std::span<const PackedPatch> packed) {
  const Triangle* const* const triangles = tile.triangles.data();
  const bool many = tile.has_many_triangles();
  for (auto next = packed.begin(); next != packed.end();) {
    const std::uint32_t index = tile.group_of[next->id];
    const Group group = tile.groups[index];
    const std::uint32_t* const indices = group.layer->mesh->indices.data();
    std::vector<Patch>& quads = groups[index].quads;
    auto end = next;
    while (end != packed.end() && end->id >= group.first && end->id < group.end) {
      ++end;
    }
    quads.resize(quads.size() + (end - next));
    for (Patch* quad = quads.data() + quads.size() - (end - next); next != end; ++next, ++quad) {
      const Triangle* triangle = triangles[next->id];
      quad->triangle = triangle;
      std::memcpy(reinterpret_cast<std::byte*>(quad) + offsetof(Patch, x), &*next, sizeof(PackedPatch));
      if (many) {
        prefetch(indices + std::size_t{3} * triangle->source);
      }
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
    blocks.push_back(make_patch(triangle, 0, x, y, block));
  });
}

}  // namespace celrast::CELRAST_ISA

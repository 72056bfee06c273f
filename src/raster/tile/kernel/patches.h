// From the triangle at each sample to the work of shading: each visible pair of a quad and a triangle, once.
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// The patches of one group.
struct GroupPatches {
  std::vector<Patch> blocks;  ///< Blocks that one triangle fills. The slot is the block.
  std::vector<Patch> quads;   ///< The rest. The slot is for Patches::weights_of().
};

/// A block that no one triangle fills.
struct MixedBlock {
  int block;
  std::uint32_t slot;  ///< Into Patches::weights: the background's share.
};

class Patches {
 public:
  /// `shares`, laid out like the tile's ids, is how much each sample counts. If it is null they count equally, and
  /// whole and empty blocks are told from mixed ones.
  void collect(const Tile& tile, const Float* shares);

  /// For a tile that is_filled(), with no need of its ids.
  void collect_filled(const Tile& tile);

  /// How much of each pixel a vector's worth of quad patches colour.
  Float weights_of(const Patch* quads) const {
    return load_quads([&](int i) { return reinterpret_cast<const Quad*>(weights.data()) + quads[i].slot; });
  }

  std::vector<GroupPatches> groups;  ///< May be longer than the tile's.
  std::vector<int> empty_blocks;
  std::vector<MixedBlock> mixed_blocks;
  std::vector<Float> weights;

 private:
  /// A Patch without its pointer.
  struct PackedPatch {
    std::uint32_t place;
    std::int32_t id;
  };

  /// A mixed block that has triangles left to list.
  struct Pending {
    std::int32_t block;
    std::int32_t place;  ///< x and y, as a Patch holds them.
  };

  void clear(const Tile& tile);
  template <int kSamples>
  void collect(const Tile& tile, const Float* shares);
  template <int kSamples>
  void list_quads(const Tile& tile, const Float* shares, std::size_t pending_count);
  void sort_into_groups(const Tile& tile, std::span<const PackedPatch> packed);

  static constexpr std::size_t kMostPending = 32;

  std::array<Pending, kMostPending> pending_;
  std::array<Int, kMostPending> next_ids_;  ///< For each of those, the lowest id that is left in each quad.
  std::size_t weights_used_ = 0;
};

}  // namespace celrast::CELRAST_ISA

// From the triangle at each sample to the work of shading: each visible pair of a quad and a triangle, once.
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// The patches of one group.
struct GroupPatches {
  std::vector<Patch> blocks;  ///< Blocks that one triangle fills. The slot is the block.
  std::vector<Patch> quads;   ///< The rest. The slot is for Patches::weight().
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

  /// How much of each of its four pixels a quad patch colours.
  Quad weight(const Patch& quad) const {
    return Quad::of(weights[quad.slot / kQuads], static_cast<int>(quad.slot % kQuads));
  }

  std::vector<GroupPatches> groups;  ///< May be longer than the tile's.
  std::vector<int> empty_blocks;
  std::vector<MixedBlock> mixed_blocks;
  std::vector<Float> weights;

 private:
  /// A quad patch with its triangle's id. It is one quad of a vector, so it can be listed without a branch.
  struct PackedPatch {
    std::int32_t id;
    std::int32_t unused;
    std::uint16_t x;
    std::uint16_t y;
    std::uint32_t slot;
  };

  void clear(const Tile& tile);
  template <int kSamples>
  void collect(const Tile& tile, const Float* shares);
  void sort_into_groups(const Tile& tile, std::span<const PackedPatch> packed);

  std::vector<PackedPatch> packed_;
};

}  // namespace celrast::CELRAST_ISA

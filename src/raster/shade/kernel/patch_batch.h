// From a lane of a batch back to its pixel and its triangle, for the probe and for the warning of a NaN.
#pragma once

#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// The patches of one batch, and where their pixels are.
struct PatchBatch {
  const Tile& tile;
  const Layer& layer;
  std::span<const Patch> patches;
  bool blocks;

  /// Lanes are numbered through the whole batch. These leave out the repeats that fill its last vector.
  int lane_count() const { return static_cast<int>(patches.size()) * (blocks ? kLanes : 4); }
  const Patch& patch_of(int lane) const { return patches[lane / (blocks ? kLanes : 4)]; }
  /// In the view.
  std::array<int, 2> pixel_of(int lane) const;
  /// Whether any sample of the pixel sees the triangle. Otherwise the lane is a helper.
  bool shows(int lane) const;
};

/// Where the tile's buffers hold a pixel of the view: the first sample's vector, and the lane.
std::array<int, 2> place_in_tile(const Tile& tile, int x, int y);

}  // namespace celrast::CELRAST_ISA

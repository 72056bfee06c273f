// Hierarchical Z (Greene, Kass and Miller): the least nearness in each block of a tile that has one sample. A triangle
// that is no nearer than that cannot show in the block.
#pragma once

#include "base/assert.h"
#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

class HiZ {
 public:
  void measure(const Tile& tile) {
    CELRAST_ASSERT(tile.side == kSide && tile.samples == 1);
    for (int block = 0; block < kBlocks; block += 4) {
      const Float* four = &tile.nearness[block];
      const std::array<Float, 4> lanes = transpose(four[0], four[1], four[2], four[3]);
      const Float by_quad = min(min(lanes[0], lanes[1]), min(lanes[2], lanes[3]));
      Quad least = Quad::of(by_quad, 0);
      for (int quad = 1; quad < kQuads; ++quad) {
        least = min(least, Quad::of(by_quad, quad));
      }
      least.store(&least_[block]);
    }
  }

  /// For the blocks at block_columns() and block_rows() from the pixel (x, y). Those outside the tile mean nothing.
  Float at(unsigned x, unsigned y) const {
    const float* first = &least_[y / kBlockHeight * kColumns + x / kBlockWidth];
    return load_quads([&](int row) { return first + row * kColumns; });
  }

  static constexpr int kSide = 64;

 private:
  static constexpr int kColumns = kSide / kBlockWidth;
  static constexpr int kBlocks = kSide * kSide / kLanes;

  std::array<float, kBlocks + kQuads * kColumns> least_{};
};

}  // namespace celrast::CELRAST_ISA

// Bins that take little memory, for scenes with many lights. A projected triangle takes 56 bytes in each shadow map.
// Compact bins keep one byte for each cluster of 16 consecutive triangles that touches a page, and project those
// triangles again when the page is drawn. The page gets the same triangles in the same order either way.
#pragma once

#include <span>
#include <vector>

#include "raster/geometry/binner.h"

namespace celrast::CELRAST_ISA {

class CompactBins {
 public:
  /// Sets the runs of one of the view's chunks, which live in `arena`.
  void bin(const BinnedView& target, Chunk& chunk, Arena& arena);
  /// A tile's runs with their triangles, which last until the next call.
  std::span<const Run> expand(const BinnedView& target, int tile);

 private:
  void reuse_scratch();

  MemoryPool pool_;
  Arena scratch_{pool_};
  Binner binner_{scratch_};
  std::vector<std::uint8_t> clusters_;
  std::vector<Run> runs_;
};

}  // namespace celrast::CELRAST_ISA

// Sorts one chunk's triangles into tiles. It notes each pair of a triangle and a tile, then groups the pairs by tile
// with a counting sort, which keeps the triangles in order.
#pragma once

#include <optional>
#include <vector>

#include "base/assert.h"
#include "raster/frame/arena.h"
#include "raster/geometry/bins.h"

namespace celrast {

struct TileRange {
  struct Span {
    int first;
    int last;
  };

  bool empty() const { return columns.first > columns.last || rows.first > rows.last; }

  Span columns;
  Span rows;
};

class Binner {
 public:
  explicit Binner(Arena& arena) : arena_(arena) {}

  /// With `only_tile`, the other tiles may be left without some of their triangles.
  void begin(const BinnedView& target, const Chunk& chunk, std::optional<int> only_tile = {});
  /// The chunk's runs, which live in the arena.
  std::span<const Run> finish();

  const BinnedView& target() const { return *target_; }
  const Layer& layer() const { return target_->layers[layer_]; }
  Arena& arena() { return arena_; }

  /// A triangle in the arena, for a tile that it is known to touch.
  void add(const Triangle* triangle, std::uint32_t tile) {
    CELRAST_ASSERT(tile < static_cast<std::uint32_t>(target_->tile_count()));
    if (counts_[tile]++ == 0) {
      touched_.push_back(tile);
    }
    entries_.push_back({triangle, tile});
  }

  /// The tiles in which the bounds of a triangle have a sample.
  TileRange tiles_in_bounds(const ScreenPoint& a, const ScreenPoint& b, const ScreenPoint& c) const;
  /// A triangle in the arena, of any size, for each of those tiles that it touches.
  void add(const Triangle* triangle, const TileRange& tiles);

 private:
  struct Entry {
    const Triangle* triangle;
    std::uint32_t tile;
  };

  Arena& arena_;
  const BinnedView* target_ = nullptr;
  std::uint32_t layer_ = 0;
  std::optional<int> only_tile_;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint32_t> counts_;  ///< By tile; 0 but for the touched ones.
};

}  // namespace celrast

#include "raster/geometry/binner.h"

#include <utility>

#include "base/assert.h"

namespace celrast {
namespace {

/// The tiles, along one axis, with a sample between the least and the greatest of three coordinates.
TileRange::Span tiles_between(int a, int b, int c, int pixels, const BinnedView& target) {
  const int inset = sample_inset(target.samples);
  const int first = std::max((std::min({a, b, c}) + inset - 1) >> kSubpixelBits, 0);
  const int last = std::min((std::max({a, b, c}) - inset - 1) >> kSubpixelBits, pixels - 1);
  if (first > last) {
    return {0, -1};
  }
  const TileGrid& grid = target.grid;
  return {target.tile_of(std::max(first + grid.apron + grid.step - grid.side, 0)),
          target.tile_of(std::min(last + grid.apron, pixels - 1))};
}

}  // namespace

void Binner::begin(const BinnedView& target, const Chunk& chunk, std::optional<int> only_tile) {
  only_tile_ = only_tile;
  CELRAST_ASSERT(chunk.layer < target.layers.size() && chunk.count <= Chunk::kMostTriangles);
  target_ = &target;
  layer_ = chunk.layer;
  for (const std::uint32_t tile : touched_) {
    counts_[tile] = 0;
  }
  touched_.clear();
  entries_.clear();
  counts_.resize(std::max<std::size_t>(counts_.size(), target.tile_count()));
}

TileRange Binner::tiles_in_bounds(const ScreenPoint& a, const ScreenPoint& b, const ScreenPoint& c) const {
  TileRange tiles{tiles_between(a.x, b.x, c.x, target_->view.width, *target_),
                  tiles_between(a.y, b.y, c.y, target_->view.height, *target_)};
  if (only_tile_) {
    const int column = *only_tile_ % target_->columns;
    const int row = *only_tile_ / target_->columns;
    tiles = {{std::max(tiles.columns.first, column), std::min(tiles.columns.last, column)},
             {std::max(tiles.rows.first, row), std::min(tiles.rows.last, row)}};
  }
  return tiles;
}

void Binner::add(const Triangle* triangle, const TileRange& tiles) {
  const auto& [columns, rows] = tiles;
  // Most triangles of an outline are small, and not worth the test below.
  if (columns.first == columns.last && rows.first == rows.last && layer().is_outline()) {
    add(triangle, rows.first * target_->columns + columns.first);
    return;
  }
  const EdgeFunctions edges(*triangle);
  const TileGrid& grid = target_->grid;
  for (int row = rows.first; row <= rows.last; ++row) {
    for (int column = columns.first; column <= columns.last; ++column) {
      if (!edges.misses(column * grid.step - grid.apron, row * grid.step - grid.apron, grid.side)) {
        add(triangle, row * target_->columns + column);
      }
    }
  }
}

std::span<const Run> Binner::finish() {
  Run* runs = arena_.allocate<Run>(touched_.size());
  const auto** sorted = arena_.allocate<const Triangle*>(entries_.size());
  std::uint32_t start = 0;
  for (std::size_t i = 0; i < touched_.size(); ++i) {
    std::uint32_t& count = counts_[touched_[i]];
    runs[i] = {{sorted + start}, count, layer_, touched_[i]};
    start += std::exchange(count, start);
  }
  for (const Entry& entry : entries_) {
    sorted[counts_[entry.tile]++] = entry.triangle;
  }
  return {runs, touched_.size()};
}

}  // namespace celrast

#include "raster/geometry/binner.h"

#include <new>
#include <utility>

#include "base/assert.h"

namespace celrast {
namespace {

struct Span {
  int first;
  int last;
};

/// The tiles, along one axis, with a sample between the least and the greatest of three coordinates.
Span tiles_between(int a, int b, int c, int pixels, const BinnedView& target) {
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

void Binner::add(const Piece& piece) {
  const Triangle& t = piece.triangle;
  Span columns = tiles_between(t.a.x, t.b.x, t.c.x, target_->view.width, *target_);
  Span rows = tiles_between(t.a.y, t.b.y, t.c.y, target_->view.height, *target_);
  if (only_tile_) {
    const int column = *only_tile_ % target_->columns;
    const int row = *only_tile_ / target_->columns;
    columns = {std::max(columns.first, column), std::min(columns.last, column)};
    rows = {std::max(rows.first, row), std::min(rows.last, row)};
  }
  if (columns.first > columns.last || rows.first > rows.last) {
    return;
  }
  const Triangle* stored = (t.flags & Triangle::kPiece) != 0 ? &(new (arena_.allocate<Piece>()) Piece(piece))->triangle
                                                             : new (arena_.allocate<Triangle>()) Triangle(t);
  if (columns.first == columns.last && rows.first == rows.last && layer().is_outline()) {
    add(stored, rows.first * target_->columns + columns.first);  // Most bands are small, and not worth the test below.
    return;
  }
  const EdgeFunctions edges(t);
  const TileGrid& grid = target_->grid;
  for (int row = rows.first; row <= rows.last; ++row) {
    for (int column = columns.first; column <= columns.last; ++column) {
      if (!edges.misses(column * grid.step - grid.apron, row * grid.step - grid.apron, grid.side)) {
        add(stored, row * target_->columns + column);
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

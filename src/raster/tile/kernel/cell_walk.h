// Cuts the part of a tile that a large triangle touches into cells.
#pragma once

#include <algorithm>
#include <array>

#include "raster/geometry/triangle.h"

namespace celrast::CELRAST_ISA {

/// Pixels of a tile, from its corner. The first is at the start of a block.
struct ScanArea {
  int first_x;
  int first_y;
  int last_x;
  int last_y;
  bool crosses_edge;  ///< If not, it is wholly inside the triangle.
};

class CellWalk {
 public:
  static constexpr int kCell = 16;

  /// `bounds` holds the triangle within the tile, whose corner and side follow.
  CellWalk(const Triangle& triangle, ScanArea bounds, int left, int top, int side)
      : edges(triangle),
        bounds_(bounds),
        x_(bounds.first_x),
        y_(bounds.first_y),
        covers_tile_(edges.covers(left, top, side)) {
    for (int edge = 0; edge < 3; ++edge) {
      const std::int64_t across = edges.step_x[edge] * kCell * kSubpixels;
      const std::int64_t down = edges.step_y[edge] * kCell * kSubpixels;
      at_tile_[edge] = edges.at(edge, std::int64_t{left} * kSubpixels, std::int64_t{top} * kSubpixels);
      to_least_[edge] = std::min<std::int64_t>(across, 0) + std::min<std::int64_t>(down, 0);
      to_greatest_[edge] = across + down - to_least_[edge];
    }
  }

  /// Moves `cell` to the next one that the triangle touches, or just once to all of a tile that it covers. Returns
  /// whether there was one.
  bool advance() {
    if (covers_tile_ && y_ <= bounds_.last_y) {
      cell = {bounds_.first_x, bounds_.first_y, bounds_.last_x, bounds_.last_y, false};
      y_ = bounds_.last_y + 1;
      return true;
    }
    for (; y_ <= bounds_.last_y; y_ += kCell, x_ = bounds_.first_x) {
      for (; x_ <= bounds_.last_x; x_ += kCell) {
        std::int64_t least = 0;  // Only the sign bits count: set if any edge's is.
        std::int64_t greatest = 0;
        for (int edge = 0; edge < 3; ++edge) {
          at_cell[edge] = at_tile_[edge] + (x_ * edges.step_x[edge] + y_ * edges.step_y[edge]) * kSubpixels;
          least |= at_cell[edge] + to_least_[edge];
          greatest |= at_cell[edge] + to_greatest_[edge];
        }
        if (greatest >= 0) {
          cell = {x_, y_, std::min(x_ + kCell - 1, bounds_.last_x), std::min(y_ + kCell - 1, bounds_.last_y),
                  least < 0};
          x_ += kCell;
          return true;
        }
      }
    }
    return false;
  }

  EdgeFunctions edges;
  ScanArea cell{};
  std::array<std::int64_t, 3> at_cell{};  ///< The edge functions at its corner, if it crosses an edge.

 private:
  ScanArea bounds_;
  int x_;  ///< The next cell to look at.
  int y_;
  bool covers_tile_;
  std::array<std::int64_t, 3> at_tile_{};
  std::array<std::int64_t, 3> to_least_{};  ///< From a cell's corner to each function's extremes in it.
  std::array<std::int64_t, 3> to_greatest_{};
};

}  // namespace celrast::CELRAST_ISA

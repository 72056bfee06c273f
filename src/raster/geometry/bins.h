// A view's triangles, sorted into tiles in the order of the scene.
#pragma once

#include <span>
#include <vector>

#include "raster/geometry/layer.h"
#include "raster/geometry/triangle.h"

namespace celrast {

/// Square tiles that may overlap. Tile (i, j) begins at pixel (i, j) * step - apron.
struct TileGrid {
  int step = 64;
  int side = 64;  ///< A multiple of 4.
  int apron = 0;
};

/// The triangles that one chunk puts in one tile.
struct Run {
  const Triangle* const* triangles;
  std::uint32_t count;
  std::uint32_t layer;
  std::uint32_t tile;
};

/// Consecutive triangles of one layer: what a thread takes at a time.
struct Chunk {
  std::uint32_t layer = 0;
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  std::span<const Run> runs;  ///< Its result.
};

class BinnedView {
 public:
  /// `picture_pixel` is how many of the view's pixels make one of the finished picture's.
  BinnedView(const View& projection, const TileGrid& tile_grid, int sample_count, int picture_pixel = 1);
  void add(const Layer& layer);
  /// Once every chunk has its runs, lists them by tile.
  void sort_runs();

  int tile_count() const { return columns * rows; }
  std::span<const Run> runs_of(int tile) const {
    return {runs_.data() + starts_[tile], runs_.data() + starts_[tile + 1]};
  }

  View view;
  TileGrid grid;
  int columns;
  int rows;
  int samples;
  int pixel;
  std::vector<Layer> layers;
  std::vector<Chunk> chunks;

 private:
  std::vector<std::size_t> starts_;
  std::vector<Run> runs_;
};

}  // namespace celrast

// Binning, as in a sort-middle rasterizer (Molnar and others, "A Sorting Classification of Parallel Rendering"). Each
// tile of a view has a list of the triangles that touch it, in the order of the scene, so tiles can be drawn in
// parallel.
#pragma once

#include <span>
#include <vector>

#include "base/assert.h"
#include "raster/geometry/layer.h"
#include "raster/geometry/triangle.h"

namespace celrast {

struct ShaderFrame;

/// Square tiles, `step` pixels apart. A filter that reads past its tile gets an apron of extra pixels on each side, so
/// tile (i, j) begins at pixel (i, j) * step - apron.
struct TileGrid {
  int step = 64;
  int side = 64;  ///< A multiple of 4.
  int apron = 0;
};

/// The triangles that one chunk puts in one tile.
struct Run {
  union {
    const Triangle* const* triangles;
    const std::uint8_t* clusters;  ///< In their place, if the view is compact.
  };
  std::uint32_t count;
  std::uint32_t layer;
  std::uint32_t tile;
  std::uint32_t chunk;  ///< If the view is compact.
};

/// Consecutive triangles of one layer: what a thread takes at a time.
struct Chunk {
  static constexpr std::uint32_t kMostTriangles = 4096;

  std::uint32_t layer = 0;
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  std::span<const Run> runs;  ///< What binning it gave: a run for each tile that it touches.
};

class BinnedView {
 public:
  /// `picture_pixel` is how many of the view's pixels make one of the finished picture's.
  BinnedView(const View& projection, const TileGrid& tile_grid, int sample_count, int picture_pixel = 1);
  void add(const Layer& layer);
  /// Once every chunk has its runs, lists them by tile.
  void sort_runs();

  int tile_count() const { return columns * rows; }
  /// coordinate / grid.step, without a division.
  int tile_of(int coordinate) const {
    return static_cast<int>(static_cast<std::uint64_t>(coordinate) * per_step_ >> 32U);
  }
  std::span<const Run> runs_of(int tile) const {
    CELRAST_ASSERT(tile >= 0 && tile < tile_count() && !starts_.empty());
    return {runs_.data() + starts_[tile], runs_.data() + starts_[tile + 1]};
  }

  View view;
  TileGrid grid;
  int columns;
  int rows;
  int samples;
  int pixel;
  /// A triangle whose bounds hold at most this many pixels each way is left out if it covers none of their samples.
  int tested_side;
  bool compact = false;  ///< Whether the runs only say where to find their triangles. See shadow/kernel/compact_bins.h.
  const ShaderFrame* shader_frame = nullptr;  ///< For the materials that have a shader of the user's.
  std::vector<Layer> layers;
  std::vector<Chunk> chunks;

 private:
  std::uint64_t per_step_;  ///< 2^32 / grid.step, rounded up.
  std::vector<std::size_t> starts_;
  std::vector<Run> runs_;
};

}  // namespace celrast

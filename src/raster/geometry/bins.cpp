#include "raster/geometry/bins.h"

#include <numeric>

#include "base/assert.h"

namespace celrast {

BinnedView::BinnedView(const View& projection, const TileGrid& tile_grid, int sample_count, int picture_pixel)
    : view(projection),
      grid(tile_grid),
      columns((view.width + grid.step - 1) / grid.step),
      rows((view.height + grid.step - 1) / grid.step),
      samples(sample_count),
      pixel(picture_pixel),
      tested_side(sample_count == 1 ? 3 : 2),
      per_step_(std::uint64_t{0xFFFFFFFF} / grid.step + 1) {}

void BinnedView::add(const Layer& layer) {
  const MeshPart& part = layer.part();
  CELRAST_ASSERT(std::size_t{3} * (part.first_triangle + part.triangle_count) <= layer.mesh->indices.size());
  for (std::uint32_t done = 0; done < part.triangle_count; done += Chunk::kMostTriangles) {
    chunks.push_back({.layer = static_cast<std::uint32_t>(layers.size()),
                      .first = part.first_triangle + done,
                      .count = std::min(Chunk::kMostTriangles, part.triangle_count - done)});
  }
  layers.push_back(layer);
}

void BinnedView::sort_runs() {
  // A counting sort. Tile t's cursor is at t + 1, where it comes to rest as the start of the next tile.
  starts_.assign(tile_count() + 2, 0);
  for (const Chunk& chunk : chunks) {
    for (const Run& run : chunk.runs) {
      ++starts_[run.tile + 2];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  runs_.resize(starts_.back());
  for (const Chunk& chunk : chunks) {
    for (const Run& run : chunk.runs) {
      runs_[starts_[run.tile + 1]++] = run;
    }
  }
}

}  // namespace celrast

#include "raster/tile/kernel/tile.h"

#include "base/assert.h"

namespace celrast::CELRAST_ISA {

void Tile::open(const BinnedView& source, int index, std::span<const Run> runs) {
  binned = &source;
  CELRAST_ASSERT(source.grid.side % 4 == 0 && source.grid.side <= kMostSide);
  CELRAST_ASSERT(source.samples == 1 || source.samples == 4 || source.samples == 8);
  left = index % source.columns * source.grid.step - source.grid.apron;
  top = index / source.columns * source.grid.step - source.grid.apron;
  side = source.grid.side;
  blocks_per_row = side / kBlockWidth;
  width = std::min(side, source.view.width - left);
  height = std::min(side, source.view.height - top);
  samples = source.samples;
  nearness.resize(block_count() * samples);
  ids.resize(block_count() * samples);

  triangles.clear();
  group_of.clear();
  groups.clear();
  for (const Run& run : runs) {
    const Layer* layer = &source.layers[run.layer];
    if (groups.empty() || groups.back().layer != layer) {
      groups.push_back({layer, static_cast<std::int32_t>(triangles.size()), 0});
    }
    triangles.insert(triangles.end(), run.triangles, run.triangles + run.count);
    group_of.resize(triangles.size(), static_cast<std::uint32_t>(groups.size() - 1));
    groups.back().end = static_cast<std::int32_t>(triangles.size());
  }
  if (!triangles.empty()) {
    triangles.resize(triangles.size() + kLanes, triangles.back());
  }
}

bool Tile::is_filled() const {
  if (groups.size() != 1 || groups[0].end != 1 || groups[0].layer->coverage != Coverage::kOpaque) {
    return false;
  }
  const Triangle& triangle = *triangles[0];
  const View& view = binned->view;
  return std::min({triangle.a.nearness, triangle.b.nearness, triangle.c.nearness}) > view.nearness(view.far) &&
         EdgeFunctions(triangle).covers(left, top, side);
}

void Tile::copy_to_rows(const void* blocks, int pitch, void* rows, std::size_t stride) const {
  const int columns = width;
  const int row_count = height;
  const std::size_t block_step = sizeof(Float) * pitch;
  const std::size_t next_quad = kBlockWidth == 4 ? sizeof(Quad) : block_step;
  const std::size_t next_pair = block_step * (4 / kBlockWidth);
  for (int y = 0; y < row_count; y += 2) {
    const char* from = static_cast<const char*>(blocks) + block_at(0, y) * block_step + quad_at(0, y) * sizeof(Quad);
    float* upper = static_cast<float*>(rows) + y * stride;
    const auto load_rows = [&](int last_pair) {
      const auto pair = [&](int i) { return from + std::min(i, last_pair) * next_pair; };
      return rows_of(load_quads(pair), load_quads([&](int i) { return pair(i) + next_quad; }));
    };
    int x = 0;
    for (; y + 2 <= row_count && x + kLanes <= columns; x += kLanes, from += kQuads * next_pair) {
      const std::array<Float, 2> two_rows = load_rows(kQuads);
      two_rows[0].store(upper + x);
      two_rows[1].store(upper + stride + x);
    }
    for (; x < columns; x += kLanes, from += kQuads * next_pair) {
      const std::array<Float, 2> two_rows = load_rows((columns - x - 1) / 4);
      for (int row = 0; row < std::min(2, row_count - y); ++row) {
        std::memcpy(upper + row * stride + x, &two_rows[row], sizeof(float) * std::min(kLanes, columns - x));
      }
    }
  }
}

}  // namespace celrast::CELRAST_ISA

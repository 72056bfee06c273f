#include "raster/shade/kernel/patch_batch.h"

namespace celrast::CELRAST_ISA {

std::array<int, 2> place_in_tile(const Tile& tile, int x, int y) {
  return {tile.block_at(x - tile.left, y - tile.top) * tile.samples,
          4 * Tile::quad_at(x - tile.left, y - tile.top) + x % 2 + y % 2 * 2};
}

std::array<int, 2> PatchBatch::pixel_of(int lane) const {
  const int within = lane % (blocks ? kLanes : 4);
  return {tile.left + patch_of(lane).x + (within & 1) + (within >> 1 & 2),
          tile.top + patch_of(lane).y + (within >> 1 & 1) + (within >> 2 & 2)};
}

[[gnu::cold]] bool PatchBatch::shows(int lane) const {
  const auto [x, y] = pixel_of(lane);
  if (x >= tile.binned->view.width || y >= tile.binned->view.height) {
    return false;
  }
  const Triangle* triangle = patch_of(lane).triangle;
  const auto [vector, place] = place_in_tile(tile, x, y);
  const EdgeFunctions edges(*triangle);
  for (int sample = 0; !blocks && sample < tile.samples; ++sample) {
    if (layer.coverage == Coverage::kBlended) {
      const SamplePosition at = sample_position(tile.samples, sample);
      const auto inside = [&, column = x, row = y](int edge) {
        return edges.at(edge, column * kSubpixels + at.x, row * kSubpixels + at.y) >= 0;
      };
      if (inside(0) && inside(1) && inside(2)) {
        return true;
      }
    } else if (const int id = tile.ids[vector + sample].at(place);
               id != kNoTriangle && tile.triangles[id] == triangle) {
      return true;
    }
  }
  return blocks;
}

}  // namespace celrast::CELRAST_ISA

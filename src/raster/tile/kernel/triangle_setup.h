// What scan conversion needs to know of a vector of triangles: their edge functions and their planes of depth.
//
// Vertices are in 24.8 fixed point, so an edge function has 16 fraction bits and needs up to 50 in all. It is stepped
// by whole pixels, so its low 8 bits never change and are dropped. What is left fits 32 bits over any triangle but a
// huge one, which is taken a cell at a time (cell_walk.h).
#pragma once

#include "raster/tile/kernel/cell_walk.h"
#include "raster/tile/kernel/tile.h"

namespace celrast::CELRAST_ISA {

/// The coverage and depth of one triangle in one block.
template <int kSamples>
struct Cover {
  std::int32_t id;
  int block;
  int x;
  int y;
  std::array<Mask, kSamples> inside;
  std::array<Float, kSamples> nearness;
  float depth_error;  ///< The most that rounding can set its nearness apart from that of another triangle in its plane.
};

template <int kSamples>
Patch patch_of(const Tile& tile, const Cover<kSamples>& cover) {
  return make_patch(tile.triangles[cover.id], cover.id, cover.x, cover.y);
}

/// Each array has an entry for each triangle. Places count from the tile's corner.
template <int kSamples>
struct TriangleSetup {
  /// Returns the lanes of the huge triangles, whose edge functions mean nothing until take_cell() sets them.
  Mask set_up(const Tile& tile, const Triangle* const* triangles) {
    const std::array<Float, 4> a = load_records([&](int lane) { return &triangles[lane]->a; });
    const std::array<Float, 4> b = load_records([&](int lane) { return &triangles[lane]->b; });
    const std::array<Float, 4> c = load_records([&](int lane) { return &triangles[lane]->c; });
    const Int corner_x = tile.left * kSubpixels;
    const Int corner_y = tile.top * kSubpixels;
    std::array x{bits_of(a[0]) - corner_x, bits_of(b[0]) - corner_x, bits_of(c[0]) - corner_x};
    std::array y{bits_of(a[1]) - corner_y, bits_of(b[1]) - corner_y, bits_of(c[1]) - corner_y};

    // Nearness is a plane through the first corner, so it does not depend on tiles or blocks.
    const Float rise_b = b[2] - a[2];
    const Float rise_c = c[2] - a[2];
    const Float across = (rise_b * to_floats(y[2] - y[0]) - rise_c * to_floats(y[1] - y[0])) * a[3];
    const Float down = (rise_c * to_floats(x[1] - x[0]) - rise_b * to_floats(x[2] - x[0])) * a[3];
    // Snapping moves a corner by up to half a subpixel each way, in both triangles. This is twice that, and the error
    // of the floats themselves.
    (2.0F * (abs(across) + abs(down)) + 0x1p-17F * max(max(abs(a[2]), abs(b[2])), abs(c[2]))).store(depth_error.data());
    across.store(slope_x.data());
    down.store(slope_y.data());
    x[0].store(origin_x.data());
    y[0].store(origin_y.data());
    for (int sample = 0; sample < kSamples; ++sample) {
      const SamplePosition at = sample_position(kSamples, sample);
      (a[2] + (across * static_cast<float>(at.x) + down * static_cast<float>(at.y)))
          .store(origin_nearness[sample].data());
    }

    constexpr int kInset = sample_inset(kSamples);
    const Int low_x = min(min(x[0], x[1]), x[2]);
    const Int low_y = min(min(y[0], y[1]), y[2]);
    const Int high_x = max(max(x[0], x[1]), x[2]);
    const Int high_y = max(max(y[0], y[1]), y[2]);
    const Int left = max(shift_right<kSubpixelBits>(low_x + (kInset - 1)), Int(0)) & -kBlockWidth;
    const Int top = max(shift_right<kSubpixelBits>(low_y + (kInset - 1)), Int(0)) & -kBlockHeight;
    left.store(first_x.data());
    top.store(first_y.data());
    min(shift_right<kSubpixelBits>(high_x - (kInset + 1)), Int(tile.width - 1)).store(last_x.data());
    min(shift_right<kSubpixelBits>(high_y - (kInset + 1)), Int(tile.height - 1)).store(last_y.data());

    // The same edge functions as EdgeFunctions, with the corners put in clockwise order.
    const Mask clockwise = a[3] > 0.0F;
    x = {x[0], select(clockwise, x[1], x[2]), select(clockwise, x[2], x[1])};
    y = {y[0], select(clockwise, y[1], y[2]), select(clockwise, y[2], y[1])};
    for (int edge = 0; edge < 3; ++edge) {
      const Int per_x = y[edge] - y[(edge + 1) % 3];
      const Int per_y = x[(edge + 1) % 3] - x[edge];
      const Mask top_left = (per_x > 0) | ((per_x == 0) & (per_y > 0));
      const Int whole =
          per_x * (left - shift_right<kSubpixelBits>(x[edge])) + per_y * (top - shift_right<kSubpixelBits>(y[edge]));
      const Int fraction = select(top_left, Int(0), Int(-1)) - per_x * (x[edge] & (kSubpixels - 1)) -
                           per_y * (y[edge] & (kSubpixels - 1));
      per_x.store(step_x[edge].data());
      per_y.store(step_y[edge].data());
      Int greatest = std::numeric_limits<std::int32_t>::min();
      for (int sample = 0; sample < kSamples; ++sample) {
        const SamplePosition at = sample_position(kSamples, sample);
        const Int start = whole + shift_right<kSubpixelBits>(fraction + per_x * at.x + per_y * at.y);
        start.store(starts[sample][edge].data());
        greatest = max(greatest, start);
      }
      (greatest + max(per_x, Int(0)) * (kBlockWidth - 1) + max(per_y, Int(0)) * (kBlockHeight - 1))
          .store(block_greatest[edge].data());
    }
    const Int longer_side = max(high_x - low_x, high_y - low_y);
    longer_side.store(extent.data());
    return longer_side > kMostExtent;
  }

  ScanArea area_of(int lane) const { return {first_x[lane], first_y[lane], last_x[lane], last_y[lane], true}; }

  /// Narrows a huge triangle to the cell that its walk has reached.
  void take_cell(int lane, const CellWalk& cells) {
    const ScanArea& cell = cells.cell;
    first_x[lane] = cell.first_x;
    first_y[lane] = cell.first_y;
    last_x[lane] = cell.last_x;
    last_y[lane] = cell.last_y;
    // Steps across a cell add up to less than this, so a clamped value keeps its sign.
    constexpr std::int64_t kFar = 1 << 30;
    for (int edge = 0; edge < 3; ++edge) {
      // Where no edge crosses, functions that are 0 everywhere will do.
      const std::int64_t per_x = cell.crosses_edge ? cells.edges.step_x[edge] : 0;
      const std::int64_t per_y = cell.crosses_edge ? cells.edges.step_y[edge] : 0;
      const std::int64_t at_corner = cell.crosses_edge ? cells.at_cell[edge] : 0;
      std::int64_t greatest = -kFar;
      for (int sample = 0; sample < kSamples; ++sample) {
        const SamplePosition at = sample_position(kSamples, sample);
        const std::int64_t start = std::clamp((at_corner + at.x * per_x + at.y * per_y) >> kSubpixelBits, -kFar, kFar);
        starts[sample][edge][lane] = static_cast<std::int32_t>(start);
        greatest = std::max(greatest, start);
      }
      step_x[edge][lane] = static_cast<std::int32_t>(per_x);
      step_y[edge][lane] = static_cast<std::int32_t>(per_y);
      block_greatest[edge][lane] =
          static_cast<std::int32_t>(greatest + std::max<std::int64_t>(per_x, 0) * (kBlockWidth - 1) +
                                    std::max<std::int64_t>(per_y, 0) * (kBlockHeight - 1));
    }
  }

  /// A triangle with a longer side than this is huge: twice its square, over kSubpixels, comes close to 2^31.
  static constexpr int kMostExtent = 1900 * kSubpixels;

  Lanes<std::int32_t> first_x, first_y, last_x, last_y;  ///< The pixels to scan.
  Lanes<std::int32_t> extent;              ///< The longer side of the whole triangle's bounds, in subpixels.
  Lanes<std::int32_t> origin_x, origin_y;  ///< The first corner, in subpixels.
  Lanes<float> slope_x, slope_y, depth_error;
  std::array<Lanes<float>, kSamples> origin_nearness;
  std::array<Lanes<std::int32_t>, 3> step_x, step_y;                ///< By edge.
  std::array<std::array<Lanes<std::int32_t>, 3>, kSamples> starts;  ///< The edge functions at the first pixel.
  std::array<Lanes<std::int32_t>, 3> block_greatest;                ///< Their greatest values in the first block.
};

}  // namespace celrast::CELRAST_ISA

// Scan conversion of triangles about as small as a pixel. A block of pixels would be mostly empty, so here each lane is
// a triangle, and the few samples in their bounds are tried in turn.
#pragma once

#include "raster/tile/kernel/triangle_setup.h"

namespace celrast::CELRAST_ISA {

/// One covered sample.
struct CoveredSample {
  std::int32_t id;
  std::int32_t index;  ///< Into the tile's buffers, counted in lanes.
  float nearness;
  float depth_error;
};

template <int kSamples>
class MicroScan {
 public:
  /// A triangle's bounds may hold this many pixels each way, so that its samples fit 16 bits.
  static constexpr int kSide = kSamples == 1 ? 4 : kSamples == 4 ? 2 : 1;

  static Mask fits(const TriangleSetup<kSamples>& setup) {
    return max(load(setup.last_x) - load(setup.left_pixel), load(setup.last_y) - load(setup.top_pixel)) < kSide;
  }

  /// Finds the samples that the triangles in `lanes` cover. Returns those of them that cover any.
  Mask cover(const TriangleSetup<kSamples>& setup, Mask lanes) {
    const Int left = load(setup.left_pixel);
    const Int top = load(setup.top_pixel);
    const Int more_columns = load(setup.last_x) - left;
    const Int more_rows = load(setup.last_y) - top;
    std::array<Int, 3> row_start;
    for (int edge = 0; edge < 3; ++edge) {
      row_start[edge] = (load(setup.first_x) - left) * load(setup.step_x[edge]) +
                        (load(setup.first_y) - top) * load(setup.step_y[edge]);
    }
    covered_ = 0;
    for (int row = 0; row < kSide; ++row) {
      const Mask in_row = at_least(lanes, more_rows, row);
      std::array<Int, 3> limits = row_start;
      for (int column = 0; column < kSide; ++column) {
        const Mask in_bounds = at_least(in_row, more_columns, column);
        for (int sample = 0; sample < kSamples; ++sample) {
          Mask inside = in_bounds;
          for (int edge = 0; edge < 3; ++edge) {
            inside = at_least(inside, load(setup.starts[sample][edge]), limits[edge]);
          }
          covered_ = select(inside, covered_ | 1 << ((row * kSide + column) * kSamples + sample), covered_);
        }
        for (int edge = 0; edge < 3; ++edge) {
          limits[edge] = limits[edge] - load(setup.step_x[edge]);
        }
      }
      for (int edge = 0; edge < 3; ++edge) {
        row_start[edge] = row_start[edge] - load(setup.step_y[edge]);
      }
    }
    return covered_ > 0;
  }

  /// Calls `sink(sample)` for what cover() found, in the order of the triangles. The first of them has `first_id`.
  template <class Sink>
  void for_each_sample(const TriangleSetup<kSamples>& setup, const Tile& tile, std::int32_t first_id,
                       const Sink& sink) const {
    // A sample's index and its depth are each the sum of a term for its column and a term for its row.
    std::array<Lanes<float>, kSide> column_rise;
    std::array<Lanes<float>, kSide> row_rise;
    std::array<Lanes<std::int32_t>, kSide> column_index;
    std::array<Lanes<std::int32_t>, kSide> row_index;
    for (int i = 0; i < kSide; ++i) {
      const Int x = load(setup.left_pixel) + i;
      const Int y = load(setup.top_pixel) + i;
      (to_floats(shift_left<kSubpixelBits>(x) - load(setup.origin_x)) * Float::load(setup.slope_x.data()))
          .store(column_rise[i].data());
      (to_floats(shift_left<kSubpixelBits>(y) - load(setup.origin_y)) * Float::load(setup.slope_y.data()))
          .store(row_rise[i].data());
      const Int x_in_block = x & (kBlockWidth - 1);
      const Int y_in_block = y & (kBlockHeight - 1);
      ((x - x_in_block) * (kSamples * kBlockHeight) + x_in_block + (x_in_block & 2)).store(column_index[i].data());
      ((y - y_in_block) * (kSamples * tile.side) + shift_left<1>(y_in_block + (y_in_block & 2)))
          .store(row_index[i].data());
    }
    for (int word = 0; word < kLanes / 4; ++word) {
      std::uint64_t bits = 0;
      for (int i = 0; i < 4; ++i) {
        bits |= static_cast<std::uint64_t>(covered_.at(4 * word + i)) << (16 * i);
      }
      for (; bits != 0; bits &= bits - 1) {
        const auto bit = static_cast<unsigned>(std::countr_zero(bits));
        const unsigned lane = 4 * word + bit / 16;
        const unsigned sample = bit % kSamples;
        const unsigned column = bit % 16 / kSamples % kSide;
        const unsigned row = bit % 16 / kSamples / kSide;
        sink(CoveredSample{first_id + static_cast<std::int32_t>(lane),
                           column_index[column][lane] + row_index[row][lane] + static_cast<int>(sample) * kLanes,
                           (row_rise[row][lane] + column_rise[column][lane]) + setup.origin_nearness[sample][lane],
                           setup.depth_error[lane]});
      }
    }
  }

 private:
  static Int load(const Lanes<std::int32_t>& lanes) { return Int::load(lanes.data()); }

  Int covered_;  ///< A bit for each sample of each pixel in the bounds, row by row.
};

}  // namespace celrast::CELRAST_ISA

// Scan conversion of a vector of small triangles. Each touches only a few blocks, so preparing a loop for each would
// cost more than running it. Here each lane is a triangle while the blocks are found, and one loop then runs over the
// blocks of them all.
#pragma once

#include "raster/tile/kernel/triangle_setup.h"

namespace celrast::CELRAST_ISA {

template <int kSamples>
class SmallScan {
 public:
  explicit SmallScan(const TriangleSetup<kSamples>& setup) : setup_(setup) {}

  /// The triangles that scan() can take: their blocks have a bit each in 16, and their edges' steps fit 16 bits.
  Mask fits() const {
    return (load(setup_.last_x) - load(setup_.first_x) < kSide * kBlockWidth) &
           (load(setup_.last_y) - load(setup_.first_y) < kSide * kBlockHeight) & (load(setup_.extent) < 1 << 15);
  }

  /// Calls `sink(cover)` for the blocks that the triangles in `lanes` may touch, in the order of the triangles. The
  /// first lane has `first_id`.
  template <class Sink>
  void scan(Mask lanes, const Tile& tile, std::int32_t first_id, const Sink& sink) const {
    const Lanes<std::int32_t> touched = touched_blocks(lanes).lanes();
    const Int first_x = load(setup_.first_x);
    const Int first_y = load(setup_.first_y);
    const Lanes<std::int32_t> from_origin_x = (shift_left<kSubpixelBits>(first_x) - load(setup_.origin_x)).lanes();
    const Lanes<std::int32_t> from_origin_y = (shift_left<kSubpixelBits>(first_y) - load(setup_.origin_y)).lanes();
    const Lanes<std::int32_t> first_blocks =
        (shift_right<kBlockHeight / 2>(first_y) * tile.blocks_per_row + shift_right<kBlockWidth / 2>(first_x)).lanes();
    std::array<Lanes<std::int32_t>, 3> steps;
    std::array<std::array<Lanes<std::int32_t>, 3>, kSamples> limits;
    for (int edge = 0; edge < 3; ++edge) {
      steps[edge] = ((load(setup_.step_x[edge]) & 0xFFFF) | shift_left<16>(load(setup_.step_y[edge]))).lanes();
      for (int sample = 0; sample < kSamples; ++sample) {
        limits[sample][edge] = (Int(0) - load(setup_.starts[sample][edge])).lanes();
      }
    }
    const int blocks_per_row = tile.blocks_per_row;
    for (std::size_t first_lane = 0; first_lane < kLanes; first_lane += 4) {
      std::uint64_t bits = 0;
      for (std::size_t i = 0; i < 4; ++i) {
        bits |= static_cast<std::uint64_t>(touched[first_lane + i]) << (16 * i);
      }
      for (; bits != 0; bits &= bits - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(bits));
        const std::size_t lane = first_lane + bit / 16;
        const Place& place = kPlaces[bit % 16];
        Cover<kSamples> cover;
        cover.id = first_id + static_cast<std::int32_t>(lane);
        cover.x = setup_.first_x[lane] + place.column * kBlockWidth;
        cover.y = setup_.first_y[lane] + place.row * kBlockHeight;
        cover.block = first_blocks[lane] + place.row * blocks_per_row + place.column;
        cover.depth_error = setup_.depth_error[lane];
        const Float rise = to_floats(load(place.y) + from_origin_y[lane]) * setup_.slope_y[lane] +
                           to_floats(load(place.x) + from_origin_x[lane]) * setup_.slope_x[lane];
        const auto from_first_pixel = [&](int edge) { return dot_halves(load(place.pixels), steps[edge][lane]); };
        const std::array<Int, 3> edges{from_first_pixel(0), from_first_pixel(1), from_first_pixel(2)};
        for (int sample = 0; sample < kSamples; ++sample) {
          cover.inside[sample] = Mask::first(kLanes);
          for (int edge = 0; edge < 3; ++edge) {
            cover.inside[sample] = at_least(cover.inside[sample], edges[edge], limits[sample][edge][lane]);
          }
          cover.nearness[sample] = rise + setup_.origin_nearness[sample][lane];
        }
        sink(cover);
      }
    }
  }

 private:
  static constexpr int kSide = 4;  ///< In blocks.

  /// A block, from a triangle's first one.
  struct Place {
    Lanes<std::int32_t> x;  ///< Of each lane, in subpixels.
    Lanes<std::int32_t> y;
    Lanes<std::int32_t> pixels;  ///< Both in pixels, 16 bits each.
    int column;
    int row;
  };

  static constexpr std::array<Place, std::size_t{kSide}* kSide> kPlaces = [] {
    std::array<Place, std::size_t{kSide} * kSide> places{};
    for (int i = 0; i < kSide * kSide; ++i) {
      Place& place = places[i];
      place.column = i % kSide;
      place.row = i / kSide;
      for (int lane = 0; lane < kLanes; ++lane) {
        const int x = place.column * kBlockWidth + lane % 2 + lane / 4 % 2 * 2;
        const int y = place.row * kBlockHeight + lane / 2 % 2 + lane / 8 * 2;
        place.x[lane] = x * kSubpixels;
        place.y[lane] = y * kSubpixels;
        place.pixels[lane] = x | y << 16;
      }
    }
    return places;
  }();

  static Int load(const Lanes<std::int32_t>& lanes) { return Int::load(lanes.data()); }

  /// For each triangle, a bit for each of kPlaces.
  Int touched_blocks(Mask lanes) const {
    const Int more_columns = load(setup_.last_x) - load(setup_.first_x);
    const Int more_rows = load(setup_.last_y) - load(setup_.first_y);
    const int columns = 1 + static_cast<int>(any(at_least(lanes, more_columns, kBlockWidth))) +
                        2 * static_cast<int>(any(at_least(lanes, more_columns, 2 * kBlockWidth)));
    std::array<Int, 3> row_start{load(setup_.block_greatest[0]), load(setup_.block_greatest[1]),
                                 load(setup_.block_greatest[2])};
    Int touched = 0;
    Mask in_row = at_least(lanes, more_rows, 0);
    for (int row = 0; any(in_row); in_row = at_least(in_row, more_rows, ++row * kBlockHeight)) {
      std::array<Int, 3> greatest = row_start;
      for (int column = 0; column < columns; ++column) {
        const Mask reached =
            at_least(at_least(in_row, more_columns, column * kBlockWidth), greatest[0] | greatest[1] | greatest[2], 0);
        touched = select(reached, touched | 1 << (row * kSide + column), touched);
        for (int edge = 0; edge < 3; ++edge) {
          greatest[edge] = greatest[edge] + shift_left<kBlockWidth / 2>(load(setup_.step_x[edge]));
        }
      }
      for (int edge = 0; edge < 3; ++edge) {
        row_start[edge] = row_start[edge] + shift_left<kBlockHeight / 2>(load(setup_.step_y[edge]));
      }
    }
    return touched;
  }

  const TriangleSetup<kSamples>& setup_;
};

}  // namespace celrast::CELRAST_ISA

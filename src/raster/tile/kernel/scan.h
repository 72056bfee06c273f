// Scan conversion: which samples of a tile each triangle covers, and its depth at each.
//
// Vertices are in 24.8 fixed point, so an edge function has 16 fraction bits and needs up to 50 in all. It is stepped
// by whole pixels, so its low 8 bits never change and are dropped. What is left fits 32 bits over a small triangle. A
// large one is cut into cells of 16x16 pixels, each of which is skipped, filled with no test, or scanned like a small
// triangle (the hierarchy of Abrash, "Rasterization on Larrabee").
#pragma once

#include <optional>

#include "base/assert.h"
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
class Scanner {
 public:
  explicit Scanner(const Tile& tile)
      : triangles_(tile.triangles.data()),
        left_(tile.left),
        top_(tile.top),
        width_(tile.width),
        height_(tile.height),
        blocks_per_row_(tile.blocks_per_row) {}

  /// Calls `sink(cover)` for the blocks that the group's triangles may touch, in the order of the triangles.
  template <class Sink>
  void scan(const Group& group, const Sink& sink) {
    scan(group, sink, [](std::int32_t /*id*/, float /*depth_error*/) {});
  }

  /// Also calls `finish(id, depth_error)` after each triangle.
  template <class Sink, class Finish>
  void scan(const Group& group, const Sink& sink, const Finish& finish) {
    CELRAST_ASSERT(group.first >= 0 && group.first <= group.end);
    std::optional<CellWalk> cells;
    for (std::int32_t first = group.first; first < group.end; first += kLanes) {
      const std::uint32_t large = set_up(triangles_ + first);
      const int count = std::min(kLanes, group.end - first);
      for (std::int32_t next = first + kLanes; next < std::min(first + 2 * kLanes, group.end); ++next) {
        __builtin_prefetch(triangles_[next]);
      }
      for (int lane = 0; lane < count; ++lane) {
        // One loop serves small and large triangles, so that the sink is compiled twice and not four times.
        const bool is_large = (large >> lane & 1U) != 0;
        ScanArea area{first_x_[lane], first_y_[lane], last_x_[lane], last_y_[lane], true};
        if (is_large) {
          cells.emplace(*triangles_[first + lane], area, left_, top_, std::max(width_, height_));
        }
        for (bool more = true; more && (!is_large || cells->advance()); more = is_large) {
          if (is_large) {
            area = cells->cell;
            if (area.crosses_edge) {
              start_cell(lane, *cells);
            }
          }
          if (area.crosses_edge) {
            scan_blocks<true>(lane, first + lane, area, sink);
          } else {
            scan_blocks<false>(lane, first + lane, area, sink);
          }
        }
        finish(first + lane, depth_error_[lane]);
      }
    }
  }

 private:
  static constexpr int kSmallExtent = 48 * kSubpixels;

  /// Prepares a vector of triangles. Returns the lanes of the large ones, whose `starts_` mean nothing yet.
  std::uint32_t set_up(const Triangle* const* triangles) {
    const std::array<Float, 4> a = load_records([&](int lane) { return &triangles[lane]->a; });
    const std::array<Float, 4> b = load_records([&](int lane) { return &triangles[lane]->b; });
    const std::array<Float, 4> c = load_records([&](int lane) { return &triangles[lane]->c; });
    const Int corner_x = left_ * kSubpixels;
    const Int corner_y = top_ * kSubpixels;
    std::array x{bits_of(a[0]) - corner_x, bits_of(b[0]) - corner_x, bits_of(c[0]) - corner_x};
    std::array y{bits_of(a[1]) - corner_y, bits_of(b[1]) - corner_y, bits_of(c[1]) - corner_y};

    // Nearness is a plane through the first corner, so it does not depend on tiles or blocks.
    const Float rise_b = b[2] - a[2];
    const Float rise_c = c[2] - a[2];
    const Float slope_x = (rise_b * to_floats(y[2] - y[0]) - rise_c * to_floats(y[1] - y[0])) * a[3];
    const Float slope_y = (rise_c * to_floats(x[1] - x[0]) - rise_b * to_floats(x[2] - x[0])) * a[3];
    // Snapping moves a corner by up to half a subpixel each way, in both triangles. This is twice that, and the error
    // of the floats themselves.
    (2.0F * (abs(slope_x) + abs(slope_y)) + 0x1p-17F * max(max(abs(a[2]), abs(b[2])), abs(c[2])))
        .store(depth_error_.data());
    slope_x.store(slope_x_.data());
    slope_y.store(slope_y_.data());
    x[0].store(origin_x_.data());
    y[0].store(origin_y_.data());
    for (int sample = 0; sample < kSamples; ++sample) {
      const SamplePosition at = sample_position(kSamples, sample);
      (a[2] + (slope_x * static_cast<float>(at.x) + slope_y * static_cast<float>(at.y)))
          .store(origin_nearness_[sample].data());
    }

    constexpr int kInset = sample_inset(kSamples);
    const Int low_x = min(min(x[0], x[1]), x[2]);
    const Int low_y = min(min(y[0], y[1]), y[2]);
    const Int high_x = max(max(x[0], x[1]), x[2]);
    const Int high_y = max(max(y[0], y[1]), y[2]);
    const Int first_x = max(shift_right<kSubpixelBits>(low_x + (kInset - 1)), Int(0)) & -kBlockWidth;
    const Int first_y = max(shift_right<kSubpixelBits>(low_y + (kInset - 1)), Int(0)) & -kBlockHeight;
    first_x.store(first_x_.data());
    first_y.store(first_y_.data());
    min(shift_right<kSubpixelBits>(high_x - (kInset + 1)), Int(width_ - 1)).store(last_x_.data());
    min(shift_right<kSubpixelBits>(high_y - (kInset + 1)), Int(height_ - 1)).store(last_y_.data());

    // The same edge functions as EdgeFunctions, with the corners put in clockwise order.
    const Mask clockwise = a[3] > 0.0F;
    x = {x[0], select(clockwise, x[1], x[2]), select(clockwise, x[2], x[1])};
    y = {y[0], select(clockwise, y[1], y[2]), select(clockwise, y[2], y[1])};
    for (int edge = 0; edge < 3; ++edge) {
      const Int step_x = y[edge] - y[(edge + 1) % 3];
      const Int step_y = x[(edge + 1) % 3] - x[edge];
      const Mask top_left = (step_x > 0) | ((step_x == 0) & (step_y > 0));
      const Int at_corner = step_x * (shift_left<kSubpixelBits>(first_x) - x[edge]) +
                            step_y * (shift_left<kSubpixelBits>(first_y) - y[edge]) + select(top_left, Int(0), Int(-1));
      step_x.store(step_x_[edge].data());
      step_y.store(step_y_[edge].data());
      for (int sample = 0; sample < kSamples; ++sample) {
        const SamplePosition at = sample_position(kSamples, sample);
        shift_right<kSubpixelBits>(at_corner + step_x * at.x + step_y * at.y).store(starts_[sample][edge].data());
      }
    }
    return (max(high_x - low_x, high_y - low_y) > kSmallExtent).bits();
  }

  void start_cell(int lane, const CellWalk& cells) {
    // Steps across a cell add up to less than this, so a clamped value keeps its sign.
    constexpr std::int64_t kFar = 1 << 30;
    for (int sample = 0; sample < kSamples; ++sample) {
      const SamplePosition at = sample_position(kSamples, sample);
      for (int edge = 0; edge < 3; ++edge) {
        const std::int64_t value =
            (cells.at_cell[edge] + at.x * cells.edges.step_x[edge] + at.y * cells.edges.step_y[edge]) >> kSubpixelBits;
        starts_[sample][edge][lane] = static_cast<std::int32_t>(std::clamp(value, -kFar, kFar));
      }
    }
  }

  template <bool kTestEdges, class Sink>
  void scan_blocks(int lane, std::int32_t id, const ScanArea& area, const Sink& sink) const {
    std::array<Int, 3> row;
    for (int edge = 0; edge < 3; ++edge) {
      row[edge] = lane_x() * step_x_[edge][lane] + lane_y() * step_y_[edge][lane];
    }
    for (int y = area.first_y; y <= area.last_y; y += kBlockHeight) {
      const Float row_rise =
          to_floats(shift_left<kSubpixelBits>(lane_y()) + (y * kSubpixels - origin_y_[lane])) * slope_y_[lane];
      std::array<Int, 3> edges = row;
      Cover<kSamples> cover;
      cover.id = id;
      cover.y = y;
      cover.depth_error = depth_error_[lane];
      cover.block = static_cast<int>(static_cast<unsigned>(y) / kBlockHeight * blocks_per_row_ +
                                     static_cast<unsigned>(area.first_x) / kBlockWidth);
      for (cover.x = area.first_x; cover.x <= area.last_x; cover.x += kBlockWidth, ++cover.block) {
        const Float rise =
            row_rise +
            to_floats(shift_left<kSubpixelBits>(lane_x()) + (cover.x * kSubpixels - origin_x_[lane])) * slope_x_[lane];
        for (int sample = 0; sample < kSamples; ++sample) {
          const auto value = [&](int edge) { return edges[edge] + starts_[sample][edge][lane]; };
          cover.inside[sample] = kTestEdges ? (value(0) | value(1) | value(2)) > -1 : Mask::first(kLanes);
          cover.nearness[sample] = rise + origin_nearness_[sample][lane];
        }
        sink(cover);
        for (int edge = 0; edge < 3; ++edge) {
          edges[edge] = edges[edge] + shift_left<kBlockWidth / 2>(Int(step_x_[edge][lane]));
        }
      }
      for (int edge = 0; edge < 3; ++edge) {
        row[edge] = row[edge] + shift_left<kBlockHeight / 2>(Int(step_y_[edge][lane]));
      }
    }
  }

  const Triangle* const* triangles_;
  int left_;
  int top_;
  int width_;
  int height_;
  unsigned blocks_per_row_;

  Lanes<std::int32_t> first_x_, first_y_, last_x_, last_y_;
  Lanes<std::int32_t> origin_x_, origin_y_;
  Lanes<float> slope_x_, slope_y_, depth_error_;
  std::array<Lanes<float>, kSamples> origin_nearness_;
  std::array<Lanes<std::int32_t>, 3> step_x_, step_y_;
  std::array<std::array<Lanes<std::int32_t>, 3>, kSamples> starts_;  ///< At the first pixel of the area to scan.
};

/// Calls `call.template operator()<kSamples>()`.
template <class Call>
void with_samples(int samples, const Call& call) {
  if (samples == 1) {
    call.template operator()<1>();
  } else if (samples == 4) {
    call.template operator()<4>();
  } else {
    call.template operator()<8>();
  }
}

}  // namespace celrast::CELRAST_ISA

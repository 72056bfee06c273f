// Scan conversion: which samples of a tile each triangle covers, and its depth at each.
//
// It has two levels, each a vector wide (the hierarchy of Abrash, "Rasterization on Larrabee"). First the edges are
// tested against a vector of blocks at a time, and the blocks that they may reach are listed. Then they are tested
// against the samples of those blocks.
#pragma once

#include <optional>

#include "base/assert.h"
#include "raster/tile/kernel/hi_z.h"
#include "raster/tile/kernel/small_scan.h"

namespace celrast::CELRAST_ISA {

template <int kSamples>
class Scanner {
 public:
  /// With a `hi_z`, for one sample only, the blocks in which a triangle lies wholly behind it may be left out.
  explicit Scanner(const Tile& tile, const HiZ* hi_z = nullptr) : tile_(tile), hi_z_(hi_z) {
    CELRAST_ASSERT(hi_z == nullptr || kSamples == 1);
  }

  /// Calls `sink(cover)` for the blocks that the group's triangles may touch, in the order of the triangles.
  template <class Sink>
  void scan(const Group& group, const Sink& sink) {
    scan(group, sink, [](std::int32_t /*id*/, float /*depth_error*/) {});
  }

  /// Also calls `check(id, depth_error)` after each triangle's last block, and perhaps after others.
  template <class Sink, class Check>
  void scan(const Group& group, const Sink& sink, const Check& check) {
    CELRAST_ASSERT(group.first >= 0 && group.first <= group.end);
    const Triangle* const* const triangles = tile_.triangles.data();
    for (std::int32_t first = group.first; first < group.end; first += kLanes) {
      const Mask huge_lanes = setup_.set_up(tile_, triangles + first);
      for (std::int32_t next = first + kLanes; next < std::min(first + 2 * kLanes, group.end); ++next) {
        prefetch(triangles[next]);
      }
      const Mask wanted = Mask::first(std::min(kLanes, group.end - first));
      const SmallScan<kSamples> small(setup_);
      if (!any(wanted & !small.fits())) {
        small.scan(wanted, tile_, first, [&](const Cover<kSamples>& cover) {
          sink(cover);
          check(cover.id, cover.depth_error);
        });
        continue;
      }
      std::uint32_t left = wanted.bits();
      const std::uint32_t huge = huge_lanes.bits();
      // Listing several triangles before any is drawn keeps its latency out of the way.
      while (left != 0) {
        int listed = 0;
        int stretch_count = 0;
        for (bool room = true; room && left != 0; room = listed < kEnoughBlocks) {
          const int lane = std::countr_zero(left);
          const int start = listed;
          const bool is_huge = (huge >> lane & 1U) != 0;
          if (is_huge && !next_cell(lane, *triangles[first + lane])) {
            left &= left - 1;
            continue;
          }
          listed = list_blocks(lane, listed);
          stretches_[stretch_count] = {lane, listed};
          stretch_count += listed > start ? 1 : 0;
          if (is_huge) {
            break;  // Its next cell will take the place of this one in the set-up.
          }
          left &= left - 1;
        }
        for (int i = 0, start = 0; i < stretch_count; start = stretches_[i++].end) {
          const auto [drawn, end] = stretches_[i];
          scan_blocks(drawn, first + drawn, start, end, sink);
          check(first + drawn, setup_.depth_error[drawn]);
        }
        blocks_scanned += listed;
      }
    }
  }

  int blocks_scanned = 0;

 private:
  static constexpr int kEnoughBlocks = 256;
  static constexpr int kMostBlocks = kEnoughBlocks + Tile::kMostSide * Tile::kMostSide / kLanes + kLanes;

  /// The blocks of one triangle in the list.
  struct Stretch {
    int lane;
    int end;
  };

  [[gnu::noinline]] bool next_cell(int lane, const Triangle& triangle) {
    if (!cells_) {
      cells_.emplace(triangle, setup_.area_of(lane), tile_.left, tile_.top, std::max(tile_.width, tile_.height));
    }
    if (!cells_->advance()) {
      cells_.reset();
      return false;
    }
    setup_.take_cell(lane, *cells_);
    return true;
  }

  /// Adds the blocks that a triangle may touch to the list, from `count` on. Returns the new count.
  int list_blocks(int lane, int count) {
    const ScanArea area = setup_.area_of(lane);
    std::array<Int, 3> row_start;
    std::array<Int, 3> across;
    for (int edge = 0; edge < 3; ++edge) {
      const Int step_x = Int(0) - setup_.step_x[edge][lane];
      row_start[edge] = block_columns() * step_x - block_rows() * setup_.step_y[edge][lane];
      across[edge] = shift_left<2 + kBlockWidth / 2>(step_x);
    }
    // Rounding keeps the order of numbers, so the nearest pixel of a block is exactly one of its corners.
    const Int to_nearest_x = (setup_.slope_x[lane] > 0 ? (kBlockWidth - 1) * kSubpixels : 0) - setup_.origin_x[lane];
    const Int to_nearest_y = (setup_.slope_y[lane] > 0 ? (kBlockHeight - 1) * kSubpixels : 0) - setup_.origin_y[lane];
    const HiZ* const hi_z = hi_z_;
    for (int top = area.first_y; top <= area.last_y; top += kQuads * kBlockHeight) {
      const Int y = shift_left<kSubpixelBits>(block_rows() + top);
      const Mask in_row = y < area.last_y * kSubpixels + 1;
      const Float row_rise = to_floats(y + to_nearest_y) * setup_.slope_y[lane];
      std::array<Int, 3> limits = row_start;
      Int x = shift_left<kSubpixelBits>(block_columns() + area.first_x);
      for (int left = area.first_x; left <= area.last_x; left += 4 * kBlockWidth) {
        Mask wanted = at_least(in_row, area.last_x * kSubpixels, x);
        for (int edge = 0; edge < 3; ++edge) {
          wanted = at_least(wanted, setup_.block_greatest[edge][lane], limits[edge]);
        }
        if (kSamples == 1 && hi_z != nullptr) {
          const Float rise = row_rise + to_floats(x + to_nearest_x) * setup_.slope_x[lane];
          wanted = above(wanted, rise + setup_.origin_nearness[0][lane], hi_z->at(left, top));
        }
        const Packer pack(wanted);
        pack(x | shift_left<16>(y)).store(&places_[count]);
        for (int edge = 0; edge < 3; ++edge) {
          pack(limits[edge]).store(&limits_[edge][count]);
          limits[edge] = limits[edge] + across[edge];
        }
        count += std::popcount(wanted.bits());
        x = x + 4 * kBlockWidth * kSubpixels;
      }
      for (int edge = 0; edge < 3; ++edge) {
        row_start[edge] = row_start[edge] - Int(setup_.step_y[edge][lane]) * (kQuads * kBlockHeight);
      }
    }
    return count;
  }

  template <class Sink>
  void scan_blocks(int lane, std::int32_t id, int first, int end, const Sink& sink) const {
    std::array<std::array<Int, 3>, kSamples> in_first_block;
    std::array<Float, kSamples> origin_nearness;
    for (int edge = 0; edge < 3; ++edge) {
      const Int from_first_pixel = lane_x() * setup_.step_x[edge][lane] + lane_y() * setup_.step_y[edge][lane];
      for (int sample = 0; sample < kSamples; ++sample) {
        in_first_block[sample][edge] = from_first_pixel + setup_.starts[sample][edge][lane];
        origin_nearness[sample] = setup_.origin_nearness[sample][lane];
      }
    }
    const Int from_origin_x = shift_left<kSubpixelBits>(lane_x()) - setup_.origin_x[lane];
    const Int from_origin_y = shift_left<kSubpixelBits>(lane_y()) - setup_.origin_y[lane];
    const Float slope_x = setup_.slope_x[lane];
    const Float slope_y = setup_.slope_y[lane];
    const unsigned blocks_per_row = tile_.blocks_per_row;
    Cover<kSamples> cover;
    cover.id = id;
    cover.depth_error = setup_.depth_error[lane];
    int i = first;
    do {
      const auto bytes = reinterpret_cast<const std::uint8_t*>(&places_[i]);
      cover.x = bytes[1];
      cover.y = bytes[3];
      cover.block = static_cast<int>(bytes[3] / kBlockHeight * blocks_per_row + bytes[1] / kBlockWidth);
      const Int place = places_[i];
      const Float rise = to_floats(from_origin_y + shift_right<16>(place)) * slope_y +
                         to_floats(from_origin_x + (place & 0xFFFF)) * slope_x;
      const std::array<Int, 3> limits{limits_[0][i], limits_[1][i], limits_[2][i]};
      for (int sample = 0; sample < kSamples; ++sample) {
        cover.inside[sample] = Mask::first(kLanes);
        for (int edge = 0; edge < 3; ++edge) {
          cover.inside[sample] = at_least(cover.inside[sample], in_first_block[sample][edge], limits[edge]);
        }
        cover.nearness[sample] = rise + origin_nearness[sample];
      }
      sink(cover);
    } while (++i < end);
  }

  const Tile& tile_;
  const HiZ* hi_z_;
  TriangleSetup<kSamples> setup_;
  std::optional<CellWalk> cells_;  ///< Of the huge triangle in hand.
  std::array<Stretch, kLanes> stretches_;
  // The list of blocks.
  std::array<std::int32_t, kMostBlocks> places_;  ///< x and y in subpixels, 16 bits each.
  /// What each edge function must reach in the triangle's first block, for the same sample of this one to be inside.
  std::array<std::array<std::int32_t, kMostBlocks>, 3> limits_;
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

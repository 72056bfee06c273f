// Reads shadow maps, and draws each page when it is first read.
#pragma once

#include "base/assert.h"
#include "base/limits.h"
#include "raster/frame/arena.h"
#include "raster/frame/stage_clock.h"
#include "raster/shadow/kernel/compact_bins.h"
#include "raster/shadow/kernel/page_depths.h"
#include "raster/shadow/shadow_map.h"
#include "raster/tile/kernel/tile.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA {

/// Texels of a map, by page and by place in the page.
struct Texels {
  Texels() = default;
  /// x and y are whole, and inside the map.
  Texels(const ShadowMap& map, Int x, Int y) {
    // Both coordinates at once, in the halves of a lane.
    const Int place = x | shift_left<16>(y);
    const Int page = scale_halves<kShift - 16>(place, kPerStep);
    pages = dot_halves(page, 1 | map.binned.columns << 16);
    // place = page * kStep + within, so place + page = page * kSide + within.
    index = dot_halves((place + page) & ((kSide - 1) | (kSide - 1) << 16), 1 | kSide << 16);
  }

  Int pages;
  Int index;

 private:
  static constexpr int kSide = ShadowMap::kGrid.side;
  static constexpr int kStep = ShadowMap::kGrid.step;
  static_assert(kSide == kStep + 1 && std::has_single_bit(unsigned{kSide}));

  /// x * kPerStep >> kShift stands for x / kStep. The shift is the greatest that leaves the factor 16 bits.
  static constexpr int kShift = 15 + std::bit_width(unsigned{kStep});
  static constexpr std::uint16_t kPerStep = (1 << kShift) / kStep + 1;
  static_assert(limits::kShadowMapSide * (kPerStep * kStep - (1 << kShift)) < 1 << kShift, "the quotient is exact");
};

/// Two points for each lane, each to be tested against its nearest texel.
struct Probes {
  Probes() = default;
  /// x and y count from the first texel's centre, and z is the nearness.
  Probes(const ShadowMap& map, const std::array<Vec3, 2>& points) {
    const auto nearest = [](Float at, int size) { return nearest_int(clamp(at, 0.0F, static_cast<float>(size - 1))); };
    for (std::size_t i = 0; i < points.size(); ++i) {
      texels[i] = {map, nearest(points[i].x, map.binned.view.width), nearest(points[i].y, map.binned.view.height)};
      nearness[i] = points[i].z;
    }
  }

  std::array<Texels, 2> texels;
  std::array<Float, 2> nearness;
};

class ShadowPages {
 public:
  ShadowPages(Arena& arena, StageClock& clock) : arena_(arena), clock_(clock) {}

  /// To be called before a draw's lookups in a map.
  void begin(const ShadowMap& map, const Draw& receiver) {
    receiver_ = &receiver;
    const std::size_t table = receiver.material->self_shadows ? 0 : map.table_of(receiver);
    pages_ = &map.pages[table];
    leaves_out_receiver_ = table != 0;
  }

  /// How many of each wanted lane's probes are hidden.
  Float count_hidden(const ShadowMap& map, const Probes& probes, Mask wanted) {
    const auto hidden = [&](int i) {
      const Float nearest = read<1>(map, probes.texels[i], wanted)[0][0];
      return only(above(wanted, nearest, probes.nearness[i]), 1.0F);
    };
    return hidden(0) + hidden(1);
  }

  /// How far the four texels round `at` hide it, weighted bilinearly.
  Float hidden_share(const ShadowMap& map, const Vec3& at) {
    const Float x = floor(clamp(at.x, 0.0F, static_cast<float>(map.binned.view.width - 2)));
    const Float y = floor(clamp(at.y, 0.0F, static_cast<float>(map.binned.view.height - 2)));
    const Float right = saturate(at.x - x);
    const auto rows = read<2>(map, {map, nearest_int(x), nearest_int(y)}, Mask::first(kLanes));
    const auto row = [&](int i) { return only(rows[i][0] > at.z, 1.0F - right) + only(rows[i][1] > at.z, right); };
    return lerp(row(0), row(1), saturate(at.y - y));
  }

  /// Calls `visit(page, lanes)` for each page with something in it that a wanted lane lies in.
  template <class Visit>
  void for_each_page(const ShadowMap& map, const Int& pages, Mask wanted, const Visit& visit) {
    for (std::uint32_t left = wanted.bits(); left != 0;) {
      const int index = pages.at(std::countr_zero(left));
      const Mask here = wanted & (pages == index);
      left &= ~here.bits();
      CELRAST_ASSERT(index >= 0 && index < map.binned.tile_count());
      const ShadowPage* page = pages_[index].load(std::memory_order_acquire);
      if (page == &ShadowPage::undrawn) [[unlikely]] {
        page = draw(map, index);
      }
      if (page != &ShadowPage::empty) {
        visit(*page, here);
      }
    }
  }

 private:
  /// For each of kRows rows, each lane's texel and the one to its right. Every lane finds its own page, since a branch
  /// on how the lanes fall into pages could not be foreseen.
  template <int kRows>
  std::array<std::array<Float, 2>, kRows> read(const ShadowMap& map, const Texels& texels, Mask wanted) {
    const std::atomic<const ShadowPage*>* const table = pages_;
    const Lanes<std::int32_t> pages = texels.pages.lanes();
    const Lanes<std::int32_t> index = texels.index.lanes();
    while (true) {
      std::array<std::array<Float, 2>, kRows> rows;
      for (int row = 0; row < kRows; ++row) {
        const std::array<Float, 4> words = load_records([&](int lane) {
          return &table[pages[lane]].load(std::memory_order_acquire)->nearness[row * ShadowPage::kSide] + index[lane];
        });
        rows[row] = {words[0], words[1]};
      }
      // The first row was read first, so if its page had been drawn, so had the second's.
      const Mask undrawn = wanted & !(rows[0][0] == rows[0][0]);
      if (!any(undrawn)) [[likely]] {
        return rows;
      }
      draw_all(map, Int::load(pages.data()), undrawn);
    }
  }

  [[gnu::noinline]] void draw_all(const ShadowMap& map, const Int& pages, Mask wanted);
  [[gnu::noinline]] const ShadowPage* draw(const ShadowMap& map, int index);

  Arena& arena_;
  StageClock& clock_;
  CompactBins compact_;
  const Draw* receiver_ = nullptr;
  std::atomic<const ShadowPage*>* pages_ = nullptr;  ///< The table that the receiver reads.
  bool leaves_out_receiver_ = false;
  Tile tile_;
  PageDepths depths_;
  HiZ hi_z_;
  std::vector<ThinWall> walls_;
};

}  // namespace celrast::CELRAST_ISA

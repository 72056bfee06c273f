// Reads shadow maps, and draws each page when it is first read.
#pragma once

#include "base/assert.h"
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
    const auto page_of = [](Int at) {
      constexpr float kStep = ShadowMap::kGrid.step;
      return nearest_int((to_floats(at) - (kStep - 1) / 2) * (1 / kStep));
    };
    const Int column = page_of(x);
    const Int row = page_of(y);
    pages = row * map.binned.columns + column;
    // A page's side is one more than its step.
    index = shift_left<6>((y + row) & 63) | ((x + column) & 63);
    static_assert(ShadowMap::kGrid.side == 64 && ShadowMap::kGrid.step == 63);
  }

  Int pages;
  Int index;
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
    table_ = receiver.material->self_shadows ? 0 : map.table_of(receiver);
  }

  /// How many of each wanted lane's probes are hidden. `walls` is set if any of their pages has a thin wall.
  Float count_hidden(const ShadowMap& map, const Probes& probes, Mask wanted, bool* walls = nullptr) {
    Float count = 0.0F;
    for (std::size_t i = 0; i < probes.texels.size(); ++i) {
      for_each_page(map, probes.texels[i].pages, wanted, [&](const ShadowPage& page, Mask here) {
        if (walls != nullptr && !page.walls.empty()) {
          *walls = true;
        }
        count +=
            only(here & (gather_pairs(page.nearness.data(), probes.texels[i].index)[0] > probes.nearness[i]), 1.0F);
      });
    }
    return count;
  }

  /// How far the four texels round `at` hide it, weighted bilinearly.
  Float hidden_share(const ShadowMap& map, const Vec3& at) {
    const Float x = floor(clamp(at.x, 0.0F, static_cast<float>(map.binned.view.width - 2)));
    const Float y = floor(clamp(at.y, 0.0F, static_cast<float>(map.binned.view.height - 2)));
    const Float right = saturate(at.x - x);
    const Texels texels(map, nearest_int(x), nearest_int(y));
    Float result = 0.0F;
    for_each_page(map, texels.pages, Mask::first(kLanes), [&](const ShadowPage& page, Mask here) {
      const auto row = [&](const float* first) {
        const std::array<Float, 2> pair = gather_pairs(first, texels.index);
        return only(pair[0] > at.z, 1.0F - right) + only(pair[1] > at.z, right);
      };
      result = select(here, lerp(row(page.nearness.data()), row(&page.nearness[ShadowPage::kSide]), saturate(at.y - y)),
                      result);
    });
    return result;
  }

  /// Calls `read(page, lanes)` for each page with something in it that a wanted lane lies in.
  template <class Read>
  void for_each_page(const ShadowMap& map, const Int& pages, Mask wanted, const Read& read) {
    for (std::uint32_t left = wanted.bits(); left != 0;) {
      const int index = pages.at(std::countr_zero(left));
      CELRAST_ASSERT(index >= 0 && index < map.binned.tile_count());
      const Mask here = wanted & (pages == index);
      left &= ~here.bits();
      const ShadowPage* page = map.pages[table_ + index].load(std::memory_order_acquire);
      if (page == nullptr) [[unlikely]] {
        page = draw(map, index);
      }
      if (page != &kEmptyPage) {
        read(*page, here);
      }
    }
  }

 private:
  /// Stands for a page with no triangles.
  static constexpr ShadowPage kEmptyPage{};

  [[gnu::noinline]] const ShadowPage* draw(const ShadowMap& map, int index);

  Arena& arena_;
  StageClock& clock_;
  CompactBins compact_;
  const Draw* receiver_ = nullptr;
  std::size_t table_ = 0;  ///< Where the receiver's pages start.
  Tile tile_;
  PageDepths depths_;
  std::vector<ThinWall> walls_;
};

}  // namespace celrast::CELRAST_ISA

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
    // Both coordinates at once, in the halves of a lane. The factor is 2^21 / 63, rounded up, which divides exactly.
    const Int place = x | shift_left<16>(y);
    const Int page = scale_halves<5>(place, 33289);
    pages = dot_halves(page, 1 | map.binned.columns << 16);
    // A page's side is one more than its step.
    index = dot_halves((place + page) & (63 | 63 << 16), 1 | 64 << 16);
    static_assert(ShadowMap::kGrid.side == 64 && ShadowMap::kGrid.step == 63 && limits::kShadowMapSide < 32000);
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
    const std::size_t table = receiver.material->self_shadows ? 0 : map.table_of(receiver);
    pages_ = &map.pages[table];
    leaves_out_receiver_ = table != 0;
  }

  /// The page, which is drawn if it has not been.
  const ShadowPage& page(const ShadowMap& map, int index) {
    CELRAST_ASSERT(index >= 0 && index < map.binned.tile_count());
    const ShadowPage* found = pages_[index].load(std::memory_order_acquire);
    if (found == nullptr) [[unlikely]] {
      found = draw(map, index);
    }
    return *found;
  }
  static bool is_empty(const ShadowPage& page) { return &page == &kEmptyPage; }

  /// How many of each lane's probes are hidden, if they all lie in this page.
  static Float count_hidden_in(const ShadowPage& page, const Probes& probes) {
    const auto hidden = [&](int i) {
      const Texels& texels = probes.texels[i];
      return only(first_words([&](int lane) { return &page.nearness[texels.index.at(lane)]; }) > probes.nearness[i], 1.0F);
    };
    return hidden(0) + hidden(1);
  }

  /// How many of each wanted lane's probes are hidden, in whatever pages.
  Float count_hidden(const ShadowMap& map, const Probes& probes, Mask wanted) {
    Float count = 0.0F;
    for (std::size_t i = 0; any(wanted) && i < probes.texels.size(); ++i) {
      // The other lanes must not cause a page to be drawn.
      Texels texels = probes.texels[i];
      texels.pages = select(wanted, texels.pages, probes.texels[i].pages.at(std::countr_zero(wanted.bits())));
      const std::array<const float*, kLanes> at = addresses(map, texels);
      count += only(above(wanted, first_words([&](int lane) { return at[lane]; }), probes.nearness[i]), 1.0F);
    }
    return count;
  }

  /// How far the four texels round `at` hide it, weighted bilinearly.
  Float hidden_share(const ShadowMap& map, const Vec3& at) {
    const Float x = floor(clamp(at.x, 0.0F, static_cast<float>(map.binned.view.width - 2)));
    const Float y = floor(clamp(at.y, 0.0F, static_cast<float>(map.binned.view.height - 2)));
    const Float right = saturate(at.x - x);
    const std::array<const float*, kLanes> first = addresses(map, {map, nearest_int(x), nearest_int(y)});
    const auto row = [&](int offset) {
      const std::array<Float, 4> words = load_records([&](int lane) { return first[lane] + offset; });
      return only(words[0] > at.z, 1.0F - right) + only(words[1] > at.z, right);
    };
    return lerp(row(0), row(ShadowPage::kSide), saturate(at.y - y));
  }

  /// Calls `read(page, lanes)` for each page with something in it that a wanted lane lies in.
  template <class Read>
  void for_each_page(const ShadowMap& map, const Int& pages, Mask wanted, const Read& read) {
    for (std::uint32_t left = wanted.bits(); left != 0;) {
      const int index = pages.at(std::countr_zero(left));
      const Mask here = wanted & (pages == index);
      left &= ~here.bits();
      if (const ShadowPage& found = page(map, index); !is_empty(found)) {
        read(found, here);
      }
    }
  }

 private:
  /// Stands for a page with no triangles.
  static constexpr ShadowPage kEmptyPage = [] {
    ShadowPage empty{};
    empty.nearness.fill(-std::numeric_limits<float>::infinity());
    return empty;
  }();

  /// With no branch that depends on how the lanes fall into pages, which a processor could not foresee.
  std::array<const float*, kLanes> addresses(const ShadowMap& map, const Texels& texels) {
    const Lanes<std::int32_t> pages = texels.pages.lanes();
    const Lanes<std::int32_t> index = texels.index.lanes();
    std::array<const float*, kLanes> result;
    const std::atomic<const ShadowPage*>* const table = pages_;
    for (int lane = 0; lane < kLanes; ++lane) {
      const ShadowPage* found = table[static_cast<std::uint32_t>(pages[lane])].load(std::memory_order_acquire);
      if (found == nullptr) [[unlikely]] {
        found = draw(map, pages[lane]);
      }
      result[lane] = &found->nearness[static_cast<std::uint32_t>(index[lane])];
    }
    return result;
  }

  [[gnu::noinline]] const ShadowPage* draw(const ShadowMap& map, int index);

  Arena& arena_;
  StageClock& clock_;
  CompactBins compact_;
  const Draw* receiver_ = nullptr;
  std::atomic<const ShadowPage*>* pages_ = nullptr;  ///< The table that the receiver reads.
  bool leaves_out_receiver_ = false;
  Tile tile_;
  PageDepths depths_;
  DepthFloor floor_;
  std::vector<ThinWall> walls_;
};

}  // namespace celrast::CELRAST_ISA

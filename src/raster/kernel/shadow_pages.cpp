#include "raster/kernel/shadow_pages.h"

#include "raster/kernel/visibility.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA {
namespace {

constexpr int kSide = ShadowMap::kGrid.side;
constexpr auto kStep = static_cast<float>(ShadowMap::kGrid.step);

/// Stands for a page with no triangles.
constexpr float kEmptyPage = 0;

}  // namespace

[[gnu::noinline]] const float* ShadowPages::draw(const ShadowMap& map, int page) {
  const float* result = &kEmptyPage;
  if (!map.binned.runs_of(page).empty()) {
    const StageClock::Stage interrupted = worker_.clock.enter(&StageTimes::shadows);
    tile_.open(map.binned, page);
    find_nearest(tile_);
    auto* texels = worker_.arena.allocate<float>(kSide * kSide + 2);  // See gather_pairs().
    tile_.copy_to_rows(tile_.nearness.data(), 1, texels, kSide);
    result = texels;
    worker_.clock.enter(interrupted);
  }
  // Two threads may draw the same page. They draw the same texels, and that is cheaper than waiting.
  map.pages[page].store(result, std::memory_order_release);
  return result;
}

template <class Read>
void ShadowPages::for_each_page(const ShadowMap& map, Float x, Float y, Mask wanted, const Read& read) {
  const Float column = floor((x + 0.5F) * (1 / kStep));
  const Float row = floor((y + 0.5F) * (1 / kStep));
  const Int pages = nearest_small_int(row * static_cast<float>(map.binned.columns) + column);
  const Int index = nearest_small_int((y - row * kStep) * static_cast<float>(kSide) + (x - column * kStep));
  const Lanes<std::int32_t> page_of = pages.lanes();
  for (std::uint32_t left = wanted.bits(); left != 0;) {
    const int page = page_of[std::countr_zero(left)];
    const Mask here = wanted & (pages == page);
    left &= ~here.bits();
    const float* texels = map.pages[page].load(std::memory_order_acquire);
    if (texels == nullptr) {
      texels = draw(map, page);
    }
    if (texels != &kEmptyPage) {
      read(texels, index, here);
    }
  }
}

[[gnu::flatten]] Mask ShadowPages::hidden(const ShadowMap& map, const Vec3& at, Mask wanted) {
  const Float x = floor(clamp(at.x + 0.5F, 0.0F, static_cast<float>(map.binned.view.width - 1)));
  const Float y = floor(clamp(at.y + 0.5F, 0.0F, static_cast<float>(map.binned.view.height - 1)));
  Mask result = Mask::first(0);
  for_each_page(map, x, y, wanted, [&](const float* texels, Int index, Mask here) {
    result = result | (here & (gather(texels, index) > at.z));
  });
  return result;
}

[[gnu::flatten]] Float ShadowPages::hidden_share(const ShadowMap& map, const Vec3& at, Mask wanted) {
  const Float x = floor(clamp(at.x, 0.0F, static_cast<float>(map.binned.view.width - 2)));
  const Float y = floor(clamp(at.y, 0.0F, static_cast<float>(map.binned.view.height - 2)));
  const Float right = saturate(at.x - x);
  const Float below = saturate(at.y - y);
  Float result = 0.0F;
  for_each_page(map, x, y, wanted, [&](const float* texels, Int index, Mask here) {
    const auto row = [&](const float* first) {
      const std::array<Float, 2> pair = gather_pairs(first, index);
      return only(pair[0] > at.z, 1.0F - right) + only(pair[1] > at.z, right);
    };
    result = select(here, lerp(row(texels), row(texels + kSide), below), result);
  });
  return result;
}

}  // namespace celrast::CELRAST_ISA

#include "raster/kernel/shadow_pages.h"

#include "raster/kernel/visibility.h"

namespace celrast::CELRAST_ISA {

const float* ShadowPages::draw(const ShadowMap& map, int page) {
  constexpr int kSide = ShadowMap::kGrid.side;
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

}  // namespace celrast::CELRAST_ISA

#include "raster/shadow/kernel/shadow_pages.h"

#include <memory>

#include "raster/shadow/kernel/wall_search.h"

namespace celrast::CELRAST_ISA {

static_assert(HiZ::kSide == ShadowPage::kSide);

void ShadowPages::draw_all(const ShadowMap& map, const Int& pages, Mask wanted) {
  for_each_page(map, pages, wanted, [](const ShadowPage& /*page*/, Mask /*here*/) {});
}

const ShadowPage* ShadowPages::draw(const ShadowMap& map, int index) {
  const ShadowPage* result = &ShadowPage::empty;
  if (!map.binned.runs_of(index).empty()) {
    const StageClock::Stage interrupted = clock_.enter(&StageTimes::shadows);
    tile_.open(map.binned, index, map.binned.compact ? compact_.expand(map.binned, index) : map.binned.runs_of(index));
    for (Group& group : tile_.groups) {
      const Draw& caster = *group.layer->draw;
      if (leaves_out_receiver_ && caster.object == receiver_->object && caster.material == receiver_->material) {
        group.end = group.first;
      }
    }
    depths_.draw(tile_, hi_z_);
    auto* page = new (arena_.allocate<ShadowPage>()) ShadowPage;
    tile_.copy_to_rows(tile_.nearness.data(), 1, page->nearness.data(), ShadowPage::kSide);
    find_thin_walls(map, tile_, hi_z_, walls_);
    auto* walls = arena_.allocate<ThinWall>(walls_.size());
    page->walls = {walls, std::uninitialized_copy(walls_.begin(), walls_.end(), walls)};
    if (!walls_.empty()) {
      map.has_walls->store(true, std::memory_order_relaxed);  // The page's own store publishes it.
    }
    result = page;
    clock_.enter(interrupted);
  }
  // Two threads may draw the same page. They draw the same texels, and that is cheaper than waiting.
  pages_[index].store(result, std::memory_order_release);
  return result;
}

}  // namespace celrast::CELRAST_ISA

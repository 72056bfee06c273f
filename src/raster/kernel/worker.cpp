// A tile from its triangles to the picture. It stays in cache all the way.
#include "raster/worker.h"

#include "raster/geometry/kernel/geometry.h"
#include "raster/ink/kernel/inker.h"
#include "raster/outline/kernel/outline_visibility.h"
#include "raster/outline/kernel/silhouette.h"
#include "raster/shade/kernel/blender.h"
#include "raster/shade/kernel/data_passes.h"
#include "raster/shade/kernel/probe_recorder.h"
#include "raster/tile/kernel/visibility.h"

namespace celrast::CELRAST_ISA {
namespace {

class TileWorker final : public Worker {
 public:
  TileWorker(MemoryPool& pool, MemoryPool& page_pool)
      : Worker(pool, page_pool), binner_(arena), painter_(page_arena, clock) {}

  void bin(const BinnedView& target, Chunk& chunk) override {
    if (target.compact) {
      compact_bins_.bin(target, chunk, arena);
      return;
    }
    binner_.begin(target, chunk);
    if (binner_.layer().is_outline()) {
      bin_outline(binner_, chunk);
    } else {
      bin_surface(binner_, chunk);
    }
    chunk.runs = binner_.finish();
  }

  void draw_tile(const FramePlan& plan, int index) override {
    clock.enter(&StageTimes::resolve);
    const float* ink = plan.ink ? inker_.draw(plan, index) : nullptr;
    canvas_.prepare(plan);
    tile_.open(plan.camera, index);
    if (tile_.groups.empty() && ink == nullptr) {
      canvas_.write_background(plan, tile_);
    } else {
      clock.enter(&StageTimes::raster);
      const bool probed = is_probed(plan, tile_);
      const bool filled = plan.pass != Pass::kDepth && !probed && tile_.is_filled();
      if (!filled) {
        find_visible(tile_);
        finish_outlines(tile_);
      }
      if (probed) {
        record_samples(plan, tile_);
      }
      if (plan.pass == Pass::kDepth) {
        write_depth(plan, tile_);
      } else {
        paint(plan, filled);
        clock.enter(&StageTimes::resolve);
        canvas_.write(plan, tile_, patches_, ink);
      }
    }
    clock.enter(nullptr);
  }

 private:
  [[gnu::flatten]] void paint(const FramePlan& plan, bool filled) {
    const bool blends = blender_.find(tile_, plan.pass == Pass::kColor);
    clock.enter(&StageTimes::shading);
    painter_.forget();
    Canvas::prefetch(plan, tile_);
    if (filled) {
      patches_.collect_filled(tile_);
    } else {
      patches_.collect(tile_, blends ? blender_.weigh(plan, tile_, painter_) : nullptr);
    }
    canvas_.begin(tile_, patches_);
    for (std::size_t group = 0; group < tile_.groups.size(); ++group) {
      const Layer& layer = *tile_.groups[group].layer;
      painter_.paint_blocks(plan, tile_, layer, patches_.groups[group].blocks,
                            [&](std::span<const Patch> blocks, const Color* colors) { canvas_.fill(blocks, colors); });
      painter_.paint_quads(plan, tile_, layer, patches_.groups[group].quads,
                           [&](const Patch* quads, int count, const Vec4& color) {
                             canvas_.add(tile_, quads, count, color.xyz, patches_.weights_of(quads));
                           });
    }
    if (blends) {
      blender_.add_to(canvas_, tile_);
    }
  }

  Binner binner_;
  CompactBins compact_bins_;
  Tile tile_;
  Patches patches_;
  Painter painter_;
  Blender blender_;
  Inker inker_;
  Canvas canvas_;
};

}  // namespace
}  // namespace celrast::CELRAST_ISA

template <>
std::unique_ptr<celrast::Worker> celrast::worker_for_isa<celrast::CELRAST_ISA::kIsa>(MemoryPool& pool,
                                                                                     MemoryPool& page_pool) {
  return std::make_unique<CELRAST_ISA::TileWorker>(pool, page_pool);
}

// One thread's way into the kernels, with its scratch memory.
#pragma once

#include <memory>

#include "raster/frame/arena.h"
#include "raster/frame/stage_clock.h"
#include "raster/shade/plan.h"

namespace celrast {

class Worker {
 public:
  Worker(MemoryPool& pool, MemoryPool& page_pool) : arena(pool), page_arena(page_pool) {}
  virtual ~Worker() = default;

  /// Transforms, culls and clips a chunk, and sets its runs.
  virtual void bin(const BinnedView& target, Chunk& chunk) = 0;
  /// Finishes one tile of the plan's image.
  virtual void draw_tile(const FramePlan& plan, int tile) = 0;

  Arena arena;
  Arena page_arena;  ///< For the pages of shadow maps, which may be forgotten before the frame ends.
  StageClock clock;
};

template <Isa>
std::unique_ptr<Worker> worker_for_isa(MemoryPool& pool, MemoryPool& page_pool);

}  // namespace celrast

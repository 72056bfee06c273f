// One thread's way into the kernels, with its scratch memory.
#pragma once

#include <chrono>
#include <memory>
#include <utility>

#include "raster/frame/arena.h"
#include "raster/renderer.h"
#include "raster/shade/plan.h"

namespace celrast {

/// Charges a thread's time to whichever stage it is in.
class StageClock {
 public:
  using Stage = double StageTimes::*;

  void restart(bool running) {
    running_ = running;
    stage_ = nullptr;
    spent_ = {};
  }
  /// Null stops the clock. Returns the stage that ends.
  Stage enter(Stage stage) {
    if (running_) {
      const auto now = std::chrono::steady_clock::now();
      if (stage_ != nullptr) {
        spent_.*stage_ += std::chrono::duration<double>(now - since_).count();
      }
      since_ = now;
    }
    return std::exchange(stage_, stage);
  }
  const StageTimes& spent() const { return spent_; }

 private:
  bool running_ = false;
  Stage stage_ = nullptr;
  std::chrono::steady_clock::time_point since_;
  StageTimes spent_;
};

class Worker {
 public:
  explicit Worker(MemoryPool& pool) : arena(pool) {}
  virtual ~Worker() = default;

  /// Transforms, culls and clips a chunk, and sets its runs.
  virtual void bin(const BinnedView& target, Chunk& chunk) = 0;
  /// Finishes one tile of the plan's image.
  virtual void draw_tile(const FramePlan& plan, int tile) = 0;

  Arena arena;
  StageClock clock;
};

template <Isa>
std::unique_ptr<Worker> worker_for_isa(MemoryPool& pool);

}  // namespace celrast

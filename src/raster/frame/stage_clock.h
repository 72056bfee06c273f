// Where the time of a frame goes.
#pragma once

#include <chrono>
#include <utility>

namespace celrast {

/// Wall-clock seconds. Stages that run together, tile by tile, share that time as their threads spent it.
struct StageTimes {
  double geometry = 0;  ///< Transform, cull, clip and bin for the camera.
  double shadows = 0;   ///< Fitting, binning and drawing shadow maps, and looking them up.
  double raster = 0;
  double shading = 0;
  double resolve = 0;  ///< Ink, averaging and encoding.
};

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
    if (running_ && stage != stage_) {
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

}  // namespace celrast

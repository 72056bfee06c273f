#pragma once

#include <memory>

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "raster/frame/frame.h"
#include "raster/frame/stage_clock.h"

namespace celrast {

struct ShaderFrame;

/// Draws frames, one at a time, on the calling thread's TBB arena. It keeps its working memory for the next frame.
class Rasterizer {
 public:
  explicit Rasterizer(Isa isa = Isa::kBest);
  ~Rasterizer();

  /// Draws into `image`, whose memory is used again if it has the right size and format. Throws Error if a loop in
  /// a user's shader does not end.
  void draw(const Frame& frame, Pass pass, Image& image, StageTimes* times = nullptr);

 private:
  void rasterize(const Frame& frame, const ShaderFrame& shader_frame, Pass pass, Image& image, StageTimes* times);

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace celrast

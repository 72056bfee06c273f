#pragma once

#include <memory>

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "raster/frame/frame.h"

namespace celrast {

/// Wall-clock seconds. Stages that run together, tile by tile, share that time as their threads spent it.
struct StageTimes {
  double geometry = 0;  ///< Transform, cull, clip and bin for the camera.
  double shadows = 0;   ///< Fitting, binning and drawing shadow maps.
  double raster = 0;
  double shading = 0;
  double resolve = 0;  ///< Ink, averaging and encoding.
};

/// Draws frames, one at a time, on the calling thread's TBB arena. It keeps its working memory for the next frame.
class Renderer {
 public:
  explicit Renderer(Isa isa = Isa::kBest);
  ~Renderer();

  /// Draws into `image`, whose memory is used again if it has the right size and format.
  void draw(const Frame& frame, Pass pass, Image& image, StageTimes* times = nullptr);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace celrast

// One effect, run over a finished picture.
#pragma once

#include "celrast/image.h"
#include "raster/frame/shader_frame.h"
#include "shading/compiler/ir/program.h"

namespace celrast {

struct EffectPass {
  /// Threads take bands of this many rows.
  static constexpr int kBandRows = 8;

  const compiler::UserShader& shader;
  int stage;  ///< Its place among the frame's effects, from 1.
  const ShaderFrame& frame;
  const compiler::Tables& scene;
  Image& image;  ///< A pixel that is discarded stays as it is.
};

template <Isa>
void run_effect_band_for_isa(const EffectPass& pass, int band);

}  // namespace celrast

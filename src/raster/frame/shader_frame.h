#pragma once

#include "raster/frame/diagnostics.h"
#include "raster/frame/frame.h"
#include "shading/compiler/ir/supplied.h"

namespace celrast {

/// A frame as users' shaders see it.
struct ShaderFrame {
  ShaderFrame(const Frame& frame, Diagnostics* findings);

  Probe* probe() const { return diagnostics == nullptr ? nullptr : diagnostics->probe; }

  /// The two differ in their colours: a lighting model has the working space's, and main() has the PNG's. Both have the
  /// first light.
  compiler::Globals for_lighting{};
  compiler::Globals for_main{};
  std::optional<PlacedLight> first_light;  ///< Placed in the world, and not from the camera.
  bool linear;                             ///< Whether those colours differ.
  Diagnostics* diagnostics;                ///< May be null.
  /// The depth pass is drawn for an effect, so each pixel holds a float: the distance along the view axis, or 0.
  bool raw_depth = false;
};

/// Makes a light the one that a shader sees.
void set_light(compiler::Globals& globals, const Float3& color, LightType type);

}  // namespace celrast

// The peer: the same frame in OpenGL, on Mesa's llvmpipe through OSMesa.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "celrast/image.h"
#include "raster/frame/frame.h"

namespace celrast::bench {

/// Buffers, textures and shaders are made once, and are no part of a frame's time.
class GlRenderer {
 public:
  /// The frames differ only in their meshes and where those stand.
  GlRenderer(std::span<const Frame> frames, std::span<const std::string> models);
  ~GlRenderer();

  /// Draws the shadow map and the picture, resolves it and reads it back. One thread at a time may call it.
  const Image& draw(const Frame& frame);
  static std::string description();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace celrast::bench

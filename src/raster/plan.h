// Everything about a frame that is settled before its first tile is drawn.
#pragma once

#include <atomic>
#include <optional>

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "raster/bins.h"
#include "raster/shadow_fit.h"

namespace celrast {

/// A shadow map is never drawn whole. Its tiles, called pages, are drawn when a lookup first needs them.
struct ShadowMap {
  /// Pages overlap by a texel, so the four of a bilinear lookup are always in one.
  static constexpr TileGrid kGrid{.step = 63, .side = 64};

  ShadowView fit;
  BinnedView binned;
  ClipRows from_camera;  ///< For positions relative to the camera.
  /// Rows of nearness, or null if not drawn yet.
  mutable std::vector<std::atomic<const float*>> pages;
};

struct Plan {
  Plan(const Frame& source, Pass shown, std::size_t shader_index, Image& output);

  void add_shadow_maps();

  const Frame& frame;
  Pass pass;
  std::size_t shader;  ///< Into Material::shaders.
  Image& image;
  int supersample;
  LightRig rig;

  BinnedView camera;
  /// At the picture's own size, with a tile for each of the camera's.
  std::optional<BinnedView> ink;
  std::vector<std::vector<ShadowMap>> shadow_maps;  ///< By light.
};

}  // namespace celrast

// A shadow map is never drawn whole. Its tiles, called pages, are drawn when a lookup first needs them.
#pragma once

#include <atomic>

#include "raster/bins.h"
#include "raster/shadow_fit.h"

namespace celrast {

struct ShadowMap {
  /// Pages overlap by a texel, so the four of a bilinear lookup are always in one.
  static constexpr TileGrid kGrid{.step = 63, .side = 64};

  ShadowMap(const Frame& frame, const ShadowView& view, std::span<const Draw* const> left_out);

  /// False only if the map has nothing over the part of a plane that a square of the camera's pixels sees.
  bool may_darken(const HalfSpace& plane, const View& camera, int left, int top, int side) const;

  ShadowView fit;
  BinnedView binned;
  ClipRows from_camera;  ///< For positions relative to the camera.
  /// Rows of nearness, or null if not drawn yet.
  mutable std::vector<std::atomic<const float*>> pages;
};

}  // namespace celrast

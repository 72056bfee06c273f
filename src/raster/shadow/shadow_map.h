// A virtual shadow map (Giegl and Wimmer, "Queried Virtual Shadow Maps"). It is never drawn whole: its tiles, called
// pages, are drawn when a lookup first needs them.
#pragma once

#include <atomic>
#include <map>
#include <memory>

#include "raster/geometry/bins.h"
#include "raster/shadow/shadow_fit.h"

namespace celrast {

/// A triangle of a map, in texels from the first one's centre. See kernel/wall_search.h.
struct ThinWall {
  Float3 corner;  ///< With its nearness.
  Float2 slope;   ///< Of the nearness.
  /// The distance inside each edge: its change along x and y, and its value at the corner.
  std::array<Float3, 3> edges;
  bool masked = false;
};

struct ShadowPage {
  static constexpr int kSide = 64;

  /// In rows. Lookups load four texels at a time, so there is room for three more.
  alignas(64) std::array<float, kSide * kSide + 3> nearness;
  std::span<const ThinWall> walls;

  /// Stands for a page that has not been drawn. Its texels are NaN, so a lookup may read first and ask afterwards.
  static const ShadowPage undrawn;
  /// Stands for a page with no triangles.
  static const ShadowPage empty;
};

struct ShadowMap {
  /// Pages overlap by a texel, so the four of a bilinear lookup are always in one.
  static constexpr TileGrid kGrid{.step = ShadowPage::kSide - 1, .side = ShadowPage::kSide};

  ShadowMap(const Frame& frame, ShadowView view, std::span<const Draw* const> left_out);

  /// False only if the map has nothing over the part of a plane that a square of the camera's pixels sees.
  bool may_darken(const HalfSpace& plane, const View& camera, int left, int top, int side) const;

  /// Makes every page undrawn.
  void forget_pages();

  /// Where the pages that a receiver reads start.
  std::size_t table_of(const Draw& receiver) const;

  ShadowView fit;
  BinnedView binned;
  ClipRows from_camera;  ///< For positions relative to the camera.
  /// The camera's eye as a place in the map, in homogeneous coordinates.
  Double3 eye;
  double eye_weight;
  /// The first table has every caster. Then comes a table for each material of an object that has no
  /// self-shadows, whose pages leave that material out.
  mutable std::vector<std::atomic<const ShadowPage*>> pages;
  /// Whether any page so far has a thin wall.
  std::unique_ptr<std::atomic<bool>> has_walls = std::make_unique<std::atomic<bool>>(false);
  /// Where each of those tables starts, by the object and the material.
  std::map<std::pair<std::uint32_t, const Material*>, std::size_t> own_tables;
};

/// What shadow lookups need to know of a frame.
struct FrameShadows {
  const Frame& frame;
  const LightRig& rig;
  const View& camera;
  std::span<const std::vector<ShadowMap>> maps;  ///< By light.
};

}  // namespace celrast

// A coarse model of the scene for fitting shadow maps: the eight largest draws as boxes of their own, and one box round
// all the rest.
#pragma once

#include <optional>
#include <vector>

#include "raster/frame/view.h"
#include "raster/shadow/convex_polyhedron.h"

namespace celrast {

inline bool casts_shadows(const Draw& draw) {
  return draw.cast_shadows && draw.material->alpha_mode != AlphaMode::kBlend;
}

/// One large draw, or all the small ones together.
struct ShadowBody {
  const Draw* draw = nullptr;  ///< Null for the small ones.
  Box bounds;                  ///< In the world.
  std::optional<ConvexPolyhedron> caster;
  std::optional<ConvexPolyhedron> receiver;  ///< As far as the camera sees it.
  /// The same with room for the offsets that lookups add.
  std::optional<ConvexPolyhedron> padded_receiver;

  bool shadows_itself() const;
  /// The unit normal of a body that is flat, or convex and nearly flat, such as a floor; else zero.
  Double3 slab_normal() const;
};

std::vector<ShadowBody> shadow_bodies(const Frame& frame, const View& camera);

/// Whether the body is flat, and all that receives shadows is on its lit side. A floor then stays out of the map.
bool shadows_nothing(const ShadowBody& body, std::span<const ShadowBody> bodies, const Light& light);

}  // namespace celrast

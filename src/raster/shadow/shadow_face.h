// The ways in which a light looks at the scene: one, or the six faces of a cube.
#pragma once

#include "raster/frame/view.h"
#include "raster/shadow/convex_polyhedron.h"

namespace celrast {

/// Beyond any depth in a scene.
inline constexpr float kFarAway = 1e30F;

/// One way that the light looks. Boxes in its space have x and y across the map, and the depth in z.
struct ShadowFace {
  static constexpr int kAny = -1;

  View view;
  int number = kAny;       ///< +X, -X, +Y, -Y, +Z or -Z, as seen from the light.
  double half_extent = 0;  ///< In perspective.

  Double3 project(const Double3& point) const;
  Box bounds(const ConvexPolyhedron& solid) const;
  ConvexPolyhedron within(ConvexPolyhedron solid, const Box& window) const;

  /// The part of a solid that the light reaches through this face.
  ConvexPolyhedron lit_part(ConvexPolyhedron solid) const;

  /// How much a texel is stretched on a plane at a point, as the camera sees it: the greatest apparent length of a unit
  /// step across the light. 0 if the camera sees the unlit side.
  double stretch_on(const Double3& normal, const Double3& point, const View& camera) const;
};

/// `near` is the depth of the near plane for a point or spot light.
std::vector<ShadowFace> faces_of(const Light& light, const View& camera, double near);

}  // namespace celrast

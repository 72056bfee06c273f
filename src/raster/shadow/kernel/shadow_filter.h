// Percentage-closer filtering (Reeves, Salesin and Cook, 1987) over each pixel's footprint in the map, which gives an
// edge about a pixel wide. Points are in texels from the first texel's centre, with the nearness in z.
#pragma once

#include "raster/shadow/kernel/shadow_pages.h"

namespace celrast::CELRAST_ISA {

/// A depth bias, as a share of the depth that a pixel spans. Without it, taps at the far side of a footprint would sink
/// below a concave surface.
inline constexpr float kFootprintBias = 0.4F;

/// `across` and `down` are the sides of each pixel's footprint.
inline Float footprint_bias(const Vec3& across, const Vec3& down) {
  return kFootprintBias * (abs(across.z) + abs(down.z));
}

/// Most quads are far from any edge. Two probes for each pixel tell, and only the others are filtered.
inline std::array<Vec3, 2> probes_round(Vec3 at) {
  const Vec3 across = ddx(at);
  const Vec3 down = ddy(at);
  at.z += footprint_bias(across, down);
  const Float out_x = to_floats(lane_x() & 1) * 2.0F - 1.0F;
  const Float out_y = to_floats(lane_y() & 1) * 2.0F - 1.0F;
  return {Vec3(at.x - 0.9F * out_y, at.y + 0.9F * out_x, at.z), at + across * (0.6F * out_x) + down * (0.6F * out_y)};
}

/// The part of each pixel that its triangle covers. The rest, the centre too, may lie inside a wall that the surface
/// meets, and looking there would dot the corner with shadow.
struct Covered {
  Float x = 0.0F;  ///< The centroid of that part, in pixels from the pixel's centre.
  Float y = 0.0F;
  Float size = 1.0F;

  /// For as many quads as fill a vector, all of one group.
  static Covered of(const Tile& tile, const Patch* quads);
};

/// How much of the light reaches the covered part of each pixel.
Float filtered(const ShadowMap& map, Vec3 at, const Covered& covered, ShadowPages& pages);

}  // namespace celrast::CELRAST_ISA

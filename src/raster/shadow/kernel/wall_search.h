// Finds the thin walls in a page of a shadow map: large casters with no thickness. See thin_walls.h for their use.
#pragma once

#include <vector>

#include "raster/shadow/shadow_map.h"
#include "raster/tile/kernel/hi_z.h"

namespace celrast::CELRAST_ISA {

/// The nearness that a texel's width spans.
inline Float texel_depth(const View& view, Float nearness) {
  return (view.orthographic ? 1.0F : nearness) * static_cast<float>(1 / view.scale);
}

inline Float nearness_of(const ThinWall& wall, Float x, Float y) {
  return (x - wall.corner.x) * wall.slope.x + (y - wall.corner.y) * wall.slope.y + wall.corner.z;
}

/// Texels to the nearest edge. Negative outside.
inline Float inside(const ThinWall& wall, Float x, Float y) {
  const auto from = [&](const Float3& edge) {
    return (x - wall.corner.x) * edge.x + (y - wall.corner.y) * edge.y + edge.z;
  };
  return min(min(from(wall.edges[0]), from(wall.edges[1])), from(wall.edges[2]));
}

/// The large triangles of a drawn page whose dark side the camera sees, and that have nothing on their lit side.
/// `hi_z` is scratch memory.
void find_thin_walls(const ShadowMap& map, const Tile& page, HiZ& hi_z, std::vector<ThinWall>& walls);

}  // namespace celrast::CELRAST_ISA

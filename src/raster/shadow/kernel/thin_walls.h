// Light leaks at the foot of a caster that has no thickness, such as a card: the floor is lit right behind it, so a
// lookup that is biased at all lands in the light. Each page lists such thin walls (wall_search.h), and the samples at
// their feet are tested against the triangles themselves.
#pragma once

#include "raster/shadow/kernel/shadow_pages.h"

namespace celrast::CELRAST_ISA {

/// A vector of the camera's pixels, as the light sees them.
struct PixelsInMap {
  const Tile& tile;
  std::span<const Patch> quads;  ///< Empty if one triangle fills them.
  Vec3 at;                       ///< On the surface itself, with no bias.
  Vec3 biased;                   ///< Where their lookups went.
};

/// The share of each wanted pixel's samples that no wall of the probed pages hides from close by.
Float lit_past_walls(const ShadowMap& map, const PixelsInMap& pixels, const Probes& probes, Mask wanted,
                     ShadowPages& pages);

}  // namespace celrast::CELRAST_ISA

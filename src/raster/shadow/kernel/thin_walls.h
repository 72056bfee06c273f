// Behind a caster with no thickness the floor is lit again at once, so a lookup at its foot finds light however small
// the bias is. Each page lists such walls, and the samples at their feet are tested against the triangles themselves.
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

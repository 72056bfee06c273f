// What a shading model knows of the pixels it shades. Directions are unit vectors in world space.
#pragma once

#include <span>

#include "shading/material.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA {

/// At most this many vectors of pixels go through each stage of shading together. That keeps each loop short, so the
/// processor can overlap its turns.
inline constexpr std::size_t kBatchSize = 16;

struct Surface {
  Vec3 position;  ///< From the camera, which keeps its precision in a scene far from the origin.
  Vec3 normal;
  Vec3 view;  ///< Towards the eye.
  Color albedo;
  Float alpha;
  std::array<Vec2, 2> uv;
  Vec4 tangent;  ///< Only with a normal map. Not unit length; +v lies along w * cross(normal, tangent).
};

}  // namespace celrast::CELRAST_ISA

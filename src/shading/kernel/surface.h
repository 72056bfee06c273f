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
  /// Only if the material has a map with a nearest filter: the step from `uv` to the closest place within the bounds of
  /// the triangle's uv chart. A pixel's centre may lie outside the triangle, over the next tile of an atlas.
  std::array<Vec2, 2> uv_step;
  Vec4 tangent;  ///< Only with a normal map. Not unit length; +v lies along w * cross(normal, tangent).
  /// The axes of the figure's head, or else of the object.
  Float3 head_left;
  Float3 head_forward;
};

}  // namespace celrast::CELRAST_ISA

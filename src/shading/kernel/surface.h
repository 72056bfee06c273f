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

/// Turns interpolated attributes into the material's surface. If `vertex_colors`, `albedo` and `alpha` hold those.
/// With neither them nor a texture, the two must hold the material's own already.
void apply_material(const Material& material, bool vertex_colors, std::span<Surface> surfaces);

/// Adds the material's emission to shaded colours.
void add_emission(const Material& material, std::span<const Surface> surfaces, Color* colors);

/// The alpha that apply_material() would give, for the alpha test. `alpha` holds the vertex colour's, or 1.
Float material_alpha(const Material& material, const Surface& surface);

}  // namespace celrast::CELRAST_ISA

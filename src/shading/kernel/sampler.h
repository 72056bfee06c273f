// Texture lookups. Any coordinate is safe, NaN included.
#pragma once

#include "assets/texture/texture.h"
#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// Bilinear within a mip level and linear between two.
Vec4 sample_level(const Texture& texture, const Vec2& uv, Float level);

/// The quad's derivatives choose the mip level.
Vec4 sample(const Texture& texture, const Vec2& uv, Filter filter = Filter::kTrilinear,
            Minify minify = Minify::kNearest);

/// The square of a pixel's longer side on the texture, in texels.
inline Float squared_footprint(const Texture& texture, const Vec2& uv) {
  const Float x = uv.x * static_cast<float>(texture.width);
  const Float y = uv.y * static_cast<float>(texture.height);
  return max(ddx(x) * ddx(x) + ddx(y) * ddx(y), ddy(x) * ddy(x) + ddy(y) * ddy(y));
}

/// Where a map lies at these texture coordinates.
inline Vec2 place(const MapPlacement& placement, const std::array<Vec2, 2>& uv_sets) {
  const Vec2& uv = uv_sets[placement.uv_set];
  const std::array<float, 6>& m = placement.transform;
  return {uv.x * m[0] + uv.y * m[1] + m[2], uv.x * m[3] + uv.y * m[4] + m[5]};
}

Vec4 sample(const Map& map, const Surface& surface);

/// The same for each surface of a batch, but quicker.
void sample_all(const Map& map, std::span<const Surface> surfaces, Vec4* colors);

/// A colour times a map that may be absent.
inline Color tinted(const Color& color, const Map& map, const Surface& surface) {
  return map ? color * sample(map, surface).xyz : color;
}

/// The red of a map, or 1 if it is absent.
inline Float mask_of(const Map& map, const Surface& surface) { return map ? sample(map, surface).xyz.x : 1.0F; }

}  // namespace celrast::CELRAST_ISA

#include "raster/shadow/kernel/shadow_filter.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Each tap has a place in the pixel, as 8x MSAA has, and one on a ring of texels, which rounds off the map's steps.
constexpr std::array<Float2, 8> kRing{
    {{0.7F, 0}, {-0.7F, 0}, {-0.5F, 0.5F}, {0.5F, -0.5F}, {0.5F, 0.5F}, {0, 0.7F}, {0, -0.7F}, {-0.5F, -0.5F}}};

/// Where two objects meet in a pixel, each looks this far out from its centre, as a multiple of the way to the middle
/// of its own part. That keeps the texels it reads out of the other object.
constexpr float kClearance = 1.6F;

}  // namespace

[[gnu::flatten, gnu::noinline]] Covered Covered::of(const Tile& tile, const Patch* quads) {
  const Group& group = tile.groups[tile.group_of[quads->id]];
  const Int own = own_ids(quads);
  Float sum_x = 0.0F;
  Float sum_y = 0.0F;
  Float count = 0.0F;
  Float reach = 1.0F;
  for (int sample = 0; sample < tile.samples; ++sample) {
    const Int ids = tile.ids_at(quads, sample);
    const SamplePosition at = sample_position(tile.samples, sample);
    const Mask seen = ids == own;
    sum_x += only(seen, static_cast<float>(at.x) - kSubpixels / 2.0F);
    sum_y += only(seen, static_cast<float>(at.y) - kSubpixels / 2.0F);
    count += only(seen, 1.0F);
    reach = select((ids < group.first) | ((ids > group.end - 1) & (ids < kNoTriangle)), kClearance, reach);
  }
  const auto samples = static_cast<float>(tile.samples);
  const Mask partly = (count > 0.0F) & (count < samples);
  const Float total = count * float{kSubpixels};
  return {only(partly, reach * sum_x / total), only(partly, reach * sum_y / total),
          select(partly, count / samples, 1.0F)};
}

[[gnu::flatten, gnu::noinline]] Float filtered(const ShadowMap& map, Vec3 at, const Covered& covered,
                                               ShadowPages& pages) {
  const Vec3 across = ddx(at);
  const Vec3 down = ddy(at);
  at.z += footprint_bias(across, down);
  at += across * covered.x + down * covered.y;
  Float hidden = 0.0F;
  for (int tap = 0; tap < 8; ++tap) {
    const SamplePosition place = sample_position(8, tap);
    const Vec3 offset = across * (static_cast<float>(place.x) / kSubpixels - 0.5F) +
                        down * (static_cast<float>(place.y) / kSubpixels - 0.5F);
    hidden += pages.hidden_share(map, at + (offset + Float3{kRing[tap].x, kRing[tap].y, 0}) * covered.size);
  }
  const Float lit = 1.0F - hidden * 0.125F;
  // Where a texel spans several pixels, the filter's soft edge is narrowed to one.
  const Float longer = sqrt(max(across.x * across.x + across.y * across.y, down.x * down.x + down.y * down.y));
  const Float pixels_per_texel = longer / abs(across.x * down.y - across.y * down.x);
  // A floor's own map is fine enough to need none.
  const float usual = map.fit.for_floors ? 1.0F : 1.4F;
  const Float sharpening = clamp(1.0F / fwidth(lit), 1.0F, clamp(3.0F * pixels_per_texel, usual, 1000.0F));
  return saturate((lit - 0.5F) * sharpening + 0.5F);
}

}  // namespace celrast::CELRAST_ISA

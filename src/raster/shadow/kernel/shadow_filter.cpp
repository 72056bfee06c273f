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

[[gnu::noinline]] void Covered::measure(int quad, const Tile& tile, const Layer& layer, const Patch& patch) {
  for (int pixel = 0; pixel < 4; ++pixel) {
    SamplePosition sum{0, 0};
    int count = 0;
    float reach = 1;
    for (int sample = 0; sample < tile.samples; ++sample) {
      const std::int32_t id = tile.id_at(patch, pixel, sample);
      if (id != kNoTriangle && tile.triangles[id] == patch.triangle) {
        const SamplePosition at = sample_position(tile.samples, sample);
        sum = {sum.x + at.x - kSubpixels / 2, sum.y + at.y - kSubpixels / 2};
        ++count;
      } else if (id != kNoTriangle && tile.groups[tile.group_of[id]].layer != &layer) {
        reach = kClearance;
      }
    }
    if (count > 0 && count < tile.samples) {
      quad_in(x, quad)[pixel] = reach * static_cast<float>(sum.x) / static_cast<float>(count * kSubpixels);
      quad_in(y, quad)[pixel] = reach * static_cast<float>(sum.y) / static_cast<float>(count * kSubpixels);
      quad_in(size, quad)[pixel] = static_cast<float>(count) / static_cast<float>(tile.samples);
    }
  }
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

#include "shading/kernel/uv_motion.h"

#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Taylor's series over the quarter turn either side of 0, to which the angle is folded. The error is below 4e-6.
Float sine_of_turns(Float turns) {
  const Float folded = 0.25F - abs(turns - 0.25F - floor(turns + 0.25F));
  const Float x = folded * 6.2831853F;
  const Float x2 = x * x;
  return x * (1.0F + x2 * (-1.0F / 6 + x2 * (1.0F / 120 + x2 * (-1.0F / 5040 + x2 * (1.0F / 362880)))));
}

}  // namespace

void move_uvs(const Material& material, std::array<Vec2, 2>& uv_sets) {
  const UvMotion& motion = material.uv_motion.value();
  const std::span<Vec2> used = std::span(uv_sets).first(material.uv_sets);
  for (Vec2& uv : used) {
    uv = place({.transform = motion.transform}, {uv, uv});
  }
  Float share = 1.0F;
  if (const Map& mask = material.uv_motion_mask) {
    const Vec3 texel = sample(*mask.texture, place(mask.placement, uv_sets), mask.placement.filter).xyz;
    share = motion.mask_channel == 0 ? texel.x : texel.z;
  }
  const Float sine = motion.turns == 0 ? Float(0.0F) : sine_of_turns(share * motion.turns);
  const Float cosine = motion.turns == 0 ? Float(1.0F) : sine_of_turns(share * motion.turns + 0.25F);
  for (Vec2& uv : used) {
    const Float x = uv.x + share * motion.scroll_before.x - 0.5F;
    const Float y = uv.y + share * motion.scroll_before.y - 0.5F;
    uv = {cosine * x - sine * y + 0.5F + share * motion.scroll_after.x,
          sine * x + cosine * y + 0.5F + share * motion.scroll_after.y};
  }
}

}  // namespace celrast::CELRAST_ISA

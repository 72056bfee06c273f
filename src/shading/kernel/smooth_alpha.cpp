#include "shading/kernel/smooth_alpha.h"

#include "shading/kernel/sampler.h"
#include "shading/kernel/uv_motion.h"

namespace celrast::CELRAST_ISA {

// Where the texture is magnified, its alpha is sharpened to a ramp one pixel wide round the cutoff, as in Ben Golus's
// "Anti-aliased Alpha Test". Its mipmaps hold the coverage itself, and take over as they come into use.
Float masked_coverage(const Material& material, const Surface& surface) {
  Surface moved = surface;
  if (material.uv_motion) {
    move_uvs(material, moved.uv);
  }
  const auto& [texture, placement] = material.texture;
  const Vec2 uv = place(placement, moved.uv);
  const Float alpha = sample(material.texture, moved).w * surface.alpha;
  const Float opacity = alpha * material.opacity;
  // The nudge keeps what is exactly at the cutoff, as the plain test does.
  const Float sharpened = saturate((opacity - material.alpha_cutoff + 1e-5F) / max(fwidth(opacity), 1e-6F) + 0.5F);
  if (placement.filter != Filter::kTrilinear) {
    return sharpened;
  }
  return lerp(sharpened, alpha, saturate(0.5F * log2(max(squared_footprint(*texture, uv), 1.0F))));
}

}  // namespace celrast::CELRAST_ISA

#include "shading/kernel/matcap.h"

#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

// The built-in ones are formulas over the unit disc, so they stay sharp at any size. They give linear brightness.

/// An arc across the crown with a ragged lower edge: the "angel ring".
Float hair_band(Float x, Float y) {
  const auto zigzag = [](Float t) { return abs(t - floor(t) - 0.5F); };
  const Float height = y + 0.22F * x * x;
  const Float strands = 0.13F * zigzag(x * 4.5F) + 0.07F * zigzag(x * 11.0F + 0.3F);
  const Float taper = 0.17F * x * x;
  return 0.3F * crisp_step(0.0F, min(height - 0.36F - strands - taper, 0.58F - 0.3F * strands - height));
}

/// A large spot up and to the left, and a small one opposite.
Float eye_glint(Float x, Float y) {
  const auto spot = [&](float center_x, float center_y, float radius) {
    return 1.0F - crisp_step(radius, sqrt((x - center_x) * (x - center_x) + (y - center_y) * (y - center_y)));
  };
  return spot(-0.3F, 0.36F, 0.22F) + 0.6F * spot(0.34F, -0.32F, 0.1F);
}

/// A bright sky, a dark horizon and light thrown back from the ground.
Float metal(Float x, Float y) {
  const Float height = y - 0.25F * x + 0.2F * x * x;
  return 0.55F - 0.25F * crisp_step(-0.62F, height) - 0.2F * crisp_step(-0.22F, height) +
         0.9F * crisp_step(0.02F, height) - 0.35F * crisp_step(0.3F, height) + 0.35F * crisp_step(0.72F, height);
}

constexpr std::array<std::string_view, 3> kMatcapNames{"hair_band", "eye_glint", "metal"};
constexpr std::array kMatcapFormulas{hair_band, eye_glint, metal};

}  // namespace

Matcap::Matcap(MaterialKeys& keys)
    : source_(keys.matcap("matcap", kMatcapNames, "A picture of a lit ball, looked up by the normal")),
      tint_(keys.color("matcap_color", {1, 1, 1}, "Multiplies the matcap")),
      space_(keys.color_space()) {}

Color Matcap::at(const Surface& surface) const {
  // MToon's frame, which stays upright and follows the view ray. Straight up or down, +X stands in for "across".
  const Vec3& view = surface.view;
  const Mask vertical = view.x * view.x + view.z * view.z < 1e-12F;
  const Vec3 across = normalize({select(vertical, Float(1.0F), view.z), 0.0F, -view.x});
  const Float x = dot(across, surface.normal);
  const Float y = dot(cross(view, across), surface.normal);
  if (source_.built_in) {
    const Float brightness = saturate(kMatcapFormulas[*source_.built_in](x, y));
    return Color(tint_) * (space_ == ColorSpace::kLinear ? brightness : srgb_encode(brightness));
  }
  return Color(tint_) * sample(*source_.pictures.front(), {0.5F + 0.495F * x, 0.5F + 0.495F * y}).xyz;
}

}  // namespace celrast::CELRAST_ISA

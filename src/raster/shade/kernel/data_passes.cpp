#include "raster/shade/kernel/data_passes.h"

#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {
namespace {

/// The share of all the light at a surface, ambient light included, that shadows keep from it.
Float blocked_share(const Surface& surface, const Lighting& lighting) {
  const auto strength = [](const Color& color) { return color.x + color.y + color.z; };
  Float all = strength(lighting.ambient(surface.normal));
  Float blocked = 0.0F;
  lighting.for_each(surface, [&](const LightSample& light) {
    const Float arriving = strength(light.color) * light.falloff;
    all = all + arriving;
    blocked = blocked + arriving * (1.0F - light.visibility);
  });
  return blocked / max(all, 1e-20F);
}

Vec3 in_camera_axes(const Vec3& direction, const Camera& camera) {
  const auto along = [&](const Double3& axis) { return dot(direction, Vec3(to_float(axis))); };
  return {along(camera.right), along(camera.up), along(-camera.forward)};
}

}  // namespace

void paint_data_pass(const FramePlan& plan, std::span<const Surface> surfaces, const Float* visibility, Color* colors) {
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    const Surface& surface = surfaces[i];
    if (plan.pass == Pass::kAlbedo) {
      colors[i] = surface.albedo;
    } else if (plan.pass == Pass::kShadow) {
      colors[i] = Color(blocked_share(surface, Lighting(plan.rig, visibility + i * plan.rig.lights.size())));
    } else {
      const Vec3 normal =
          plan.pass == Pass::kNormal ? surface.normal : in_camera_axes(surface.normal, plan.frame.camera);
      colors[i] = 0.5F * normal + Color(0.5F);
    }
  }
}

}  // namespace celrast::CELRAST_ISA

#include "shading/kernel/surface.h"

#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

Vec3 mapped_normal(const Material& material, const Surface& surface) {
  const Vec3 texel = sample(material.normal_map, surface).xyz * 2.0F - Vec3(1.0F);
  const Vec3& normal = surface.normal;
  const Vec3 along_u = normalize(surface.tangent.xyz - normal * dot(normal, surface.tangent.xyz));
  const Vec3 along_v = cross(normal, along_u) * select(surface.tangent.w < 0.0F, Float(-1.0F), Float(1.0F));
  return normalize((along_u * texel.x + along_v * texel.y) * material.normal_strength + normal * texel.z);
}

}  // namespace

void apply_material(const Material& material, bool vertex_colors, std::span<Surface> surfaces) {
  for (std::size_t i = 0; (material.texture || vertex_colors) && i < surfaces.size(); ++i) {
    Surface& surface = surfaces[i];
    Vec4 color{material.color, material.opacity};
    if (material.texture) {
      const Vec4 texel = sample(material.texture, surface);
      color = {color.xyz * texel.xyz, color.w * texel.w};
    }
    surface.albedo = vertex_colors ? color.xyz * surface.albedo : color.xyz;
    surface.alpha = vertex_colors ? color.w * surface.alpha : color.w;
  }
  for (std::size_t i = 0; material.normal_map && i < surfaces.size(); ++i) {
    surfaces[i].normal = mapped_normal(material, surfaces[i]);
  }
}

void add_emission(const Material& material, std::span<const Surface> surfaces, Color* colors) {
  if (material.emission == Float3{}) {
    return;
  }
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    colors[i] += tinted(material.emission, material.emission_map, surfaces[i]);
  }
}

Float material_alpha(const Material& material, const Surface& surface) {
  const Float alpha = surface.alpha * material.opacity;
  return material.texture ? alpha * sample(material.texture, surface).w : alpha;
}

}  // namespace celrast::CELRAST_ISA

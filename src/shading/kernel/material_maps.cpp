#include "shading/kernel/material_maps.h"

#include "shading/kernel/sampler.h"
#include "shading/kernel/uv_motion.h"

namespace celrast::CELRAST_ISA {
namespace {

Vec3 mapped_normal(const Material& material, const Surface& surface, const Color& encoded) {
  const Vec3 texel = encoded * 2.0F - Vec3(1.0F);
  const Vec3& normal = surface.normal;
  const Vec3 along_u = normalize(surface.tangent.xyz - normal * dot(normal, surface.tangent.xyz));
  const Vec3 along_v = cross(normal, along_u) * select(surface.tangent.w < 0.0F, Float(-1.0F), Float(1.0F));
  return normalize((along_u * texel.x + along_v * texel.y) * material.normal_strength + normal * texel.z);
}

}  // namespace

void apply_material(const Material& material, bool vertex_colors, std::span<Surface> surfaces) {
  for (std::size_t i = 0; material.uv_motion && i < surfaces.size(); ++i) {
    move_uvs(material, surfaces[i].uv);
  }
  std::array<Vec4, kBatchSize> texels;
  if (material.texture) {
    sample_all(material.texture, surfaces, texels.data());
  }
  for (std::size_t i = 0; (material.texture || vertex_colors) && i < surfaces.size(); ++i) {
    Surface& surface = surfaces[i];
    Vec4 color{material.color, material.opacity};
    if (material.texture) {
      color = {color.xyz * texels[i].xyz, color.w * texels[i].w};
    }
    surface.albedo = vertex_colors ? color.xyz * surface.albedo : color.xyz;
    surface.alpha = vertex_colors ? color.w * surface.alpha : color.w;
  }
  if (material.normal_map) {
    sample_all(material.normal_map, surfaces, texels.data());
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      surfaces[i].normal = mapped_normal(material, surfaces[i], texels[i].xyz);
    }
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

void apply_alpha(const Material& material, std::span<Surface> surfaces) {
  std::array<Vec4, kBatchSize> texels;
  if (material.texture) {
    for (std::size_t i = 0; material.uv_motion && i < surfaces.size(); ++i) {
      move_uvs(material, surfaces[i].uv);
    }
    sample_all(material.texture, surfaces, texels.data());
  }
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    const Float alpha = surfaces[i].alpha * material.opacity;
    surfaces[i].alpha = material.texture ? alpha * texels[i].w : alpha;
  }
}

}  // namespace celrast::CELRAST_ISA

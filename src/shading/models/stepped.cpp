// stepped: several bands and a highlight. The maths is from Ronja Böhringer, "Improved Toon Light".
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Stepped {
 public:
  explicit Stepped(MaterialKeys& keys)
      : shadow_tint_(keys.color("shadow_tint", grey(0.5), "Light that is there even in shadow")),
        per_step_(1 / static_cast<float>(keys.integer("steps", 2, {1, 16}, "The number of lit bands"))),
        bands_per_unit_(1 / keys.number("step_width", 0.25, {0, 1, true}, "The width of a band, in N·L")),
        specular_color_(keys.color("specular_color", kWhite, "The highlight's colour")),
        specular_size_(keys.number("specular_size", 0.1, {0, 1}, "The highlight's size")),
        specular_size_map_(keys.data_map("specular_size_map", "Its red multiplies that size")),
        specular_falloff_(keys.number("specular_falloff", 1, {0, 2}, "How much it shrinks towards the silhouette")),
        band_smoothing_(keys.number("band_smoothing", 1, {0}, "The width of edges in pixels; 0 is aliased")) {}

  Color once(const Surface& surface, const Lighting& lighting) const {
    return surface.albedo * (lighting.ambient(surface.normal) + shadow_tint_);
  }

  Color light(const Surface& surface, const LightSample& light) const {
    const Float shadow = hard_shadow(light);
    const Color diffuse = surface.albedo * (bands(surface, light) * shadow);
    return lerp(diffuse, specular_color_, highlight(surface, light) * shadow) * light.color;
  }

 private:
  Float bands(const Surface& surface, const LightSample& light) const {
    const Float t = dot(surface.normal, light.direction) * bands_per_unit_;
    const Float band = floor(t);
    return saturate((band + soft_step(band, band_smoothing_, t)) * per_step_);
  }

  Float highlight(const Surface& surface, const LightSample& light) const {
    const Float towards_eye = dot(mirrored(light.direction, surface.normal), surface.view);
    const Float size = specular_size_ * mask_of(specular_size_map_, surface);
    if (!any(towards_eye > 1.0F - size)) {
      return 0.0F;
    }
    const Float r = towards_eye * pow(saturate(dot(surface.normal, surface.view)), specular_falloff_);
    return soft_step(1.0F - size, band_smoothing_, r);
  }

  Float3 shadow_tint_;
  float per_step_;
  float bands_per_unit_;
  Float3 specular_color_;
  float specular_size_;
  Map specular_size_map_;
  Exponent specular_falloff_;
  float band_smoothing_;
};

template ShaderPointer make_shader<Stepped>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

// pbr_toon: stepped light on a physically based material. The maths is from Matt Dean, "Physically Based Toon Shading
// in Unity".
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class PbrToon {
 public:
  explicit PbrToon(MaterialKeys& keys)
      : specular_(keys.color("specular_color", kBlack, "Reflectance; what it takes is taken from the diffuse colour")),
        smoothness_(keys.number("smoothness", 0.5, {0, 1}, "Higher makes the highlight smaller and brighter")),
        specular_steps_(keys.number("specular_steps", 2, {0}, "Bands in the highlight")),
        transmission_(keys.number("transmission", 0, {0, 1},
                                  "How far light wraps round and passes through; only without self-shadows")),
        fresnel_color_(keys.color("fresnel_color", kWhite, "The colour of the sheen at the silhouette")),
        fresnel_strength_(keys.number("fresnel_strength", 0.2, {0}, "Its brightness")),
        fresnel_exponent_(20 * (1 - keys.number("fresnel_power", 0.5, {0, 1}, "Higher makes it wider"))),
        fresnel_albedo_(keys.number("fresnel_albedo", 0.5, {0, 1}, "How much of the surface's colour it takes")),
        diffuse_share_(1 - std::max({specular_.x, specular_.y, specular_.z})),
        shininess_(shininess_for(smoothness_)) {}

  Color once(const Surface& surface, const Lighting& lighting) const {
    const Color diffuse = surface.albedo * diffuse_share_;
    const Float grazing = 1.0F - saturate(dot(surface.normal, surface.view));
    const Color sheen = Color(fresnel_color_) * lerp(Color(0.5F), diffuse, fresnel_albedo_) *
                        (5 * fresnel_strength_ * pow(grazing, fresnel_exponent_));
    const Color reflectance =
        lerp(specular_, Color(saturate(smoothness_ + 1 - diffuse_share_)), (grazing * grazing) * (grazing * grazing));
    return sheen + lighting.ambient(surface.normal) * diffuse +
           lighting.ambient(mirrored(surface.view, surface.normal)) * reflectance;
  }

  Color light(const Surface& surface, const LightSample& light) const {
    const Float facing = dot(surface.normal, light.direction);
    const Float wrapped = saturate((facing + transmission_) / ((1 + transmission_) * (1 + transmission_)));
    const Float lit = min(only(wrapped >= 0.01F, 1.0F) + transmission_, 1.0F);

    const float steps = std::max(specular_steps_ * (1 - smoothness_), 0.01F);
    const Float highlight = floor(steps * lobe(surface, light) + 0.5F) / steps * saturate(facing);
    return (surface.albedo * diffuse_share_ + highlight * Color(specular_)) * light.color * (lit * light.attenuation());
  }

 private:
  static constexpr float kTableRange = 445.72189F;  // 16^2.2

  static float shininess_for(double smoothness) {
    const double root = 10 / portable::log2(0.968 * smoothness + 0.03);
    return static_cast<float>(root * root / 4);
  }

  /// Unity's BRDF3 lookup table, in closed form.
  Float lobe(const Surface& surface, const LightSample& light) const {
    const Float towards_eye = saturate(dot(mirrored(light.direction, surface.normal), surface.view));
    const float peak = (shininess_.value + 2) / (2 * std::numbers::pi_v<float> * kTableRange);
    return 16.0F * srgb_encode(saturate(peak * pow(towards_eye, shininess_)));
  }

  Float3 specular_;
  float smoothness_;
  float specular_steps_;
  float transmission_;
  Float3 fresnel_color_;
  float fresnel_strength_;
  Exponent fresnel_exponent_;
  float fresnel_albedo_;
  float diffuse_share_;
  Exponent shininess_;
};

template ShaderPointer make_shader<PbrToon>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

// rim: two tones, a highlight and a rim light. The maths is from Erik Roystan Ross, "Toon Shader".
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Rim {
 public:
  explicit Rim(MaterialKeys& keys)
      : ambient_color_(keys.color("ambient_color", grey(0.4), "Ambient light, in place of the environment's")),
        specular_color_(keys.color("specular_color", grey(0.9), "The highlight's colour")),
        shininess_(squared(keys.number("glossiness", 32, {0, 10000}, "Higher makes the highlight smaller"))),
        rim_color_(keys.color("rim_color", kWhite, "The rim's colour")),
        rim_amount_(keys.number("rim_amount", 0.716, {0, 1}, "Higher makes the rim thinner")),
        rim_threshold_(keys.number("rim_threshold", 0.1, {0}, "Higher keeps the rim nearer the light")) {}

  Color once(const Surface& surface, const Lighting& /*lighting*/) const { return surface.albedo * ambient_color_; }

  Color light(const Surface& surface, const LightSample& light) const {
    const Float facing = dot(surface.normal, light.direction);
    // The shadow multiplies after the threshold, which would otherwise undo its antialiasing.
    const Float lit = smoothstep(0.0F, 0.01F, facing * light.falloff);
    const Vec3 halfway = normalize(light.direction + surface.view);
    const Float highlight = smoothstep(0.005F, 0.01F, pow(dot(surface.normal, halfway) * lit, shininess_));

    const Float grazing = (1.0F - dot(surface.normal, surface.view)) * pow(facing, rim_threshold_);
    const Float rim =
        smoothstep(rim_amount_ - 0.01F, rim_amount_ + 0.01F, grazing) * smoothstep(0.0F, 0.01F, light.falloff);
    return surface.albedo *
           ((lit * light.color + highlight * Color(specular_color_)) * light.visibility + rim * Color(rim_color_));
  }

 private:
  static float squared(float x) { return x * x; }

  Float3 ambient_color_;
  Float3 specular_color_;
  Exponent shininess_;
  Float3 rim_color_;
  float rim_amount_;
  Exponent rim_threshold_;
};

template ShaderPointer make_shader<Rim>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

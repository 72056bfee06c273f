// cel: two tones and a highlight. The maths is from Daniel Ilett, "Cel Shading, part 2".
#include "shading/kernel/diffuse.h"
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Cel {
 public:
  explicit Cel(MaterialKeys& keys)
      : band_smoothing_(keys.number("band_smoothing", 5, {0}, "The width of the edge in pixels; 0 is a hard cut")),
        glossiness_(keys.number("glossiness", 400, {0}, "Higher makes the highlight smaller")) {}

  Color once(const Surface& surface, const Lighting& lighting) const { return ambient_diffuse(surface, lighting); }

  Color light(const Surface& surface, const LightSample& light) const {
    const Float facing = dot(surface.normal, light.direction);
    const Float lit = smoothstep(0.0F, band_smoothing_ * fwidth(facing), facing) * hard_shadow(light);
    return surface.albedo * (lit + highlight(surface, light, lit)) * light.color;
  }

 private:
  Float highlight(const Surface& surface, const LightSample& light, Float lit) const {
    const Vec3 halfway = normalize(light.direction + surface.view);
    // The floor of 1 keeps the highlight small when the cut is hard.
    const float edge_width = 0.01F * std::max(band_smoothing_, 1.0F);
    return smoothstep(0.0F, edge_width, pow(dot(surface.normal, halfway) * lit, glossiness_));
  }

  float band_smoothing_;
  Exponent glossiness_;
};

template ShaderPointer make_shader<Cel>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

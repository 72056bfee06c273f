// glow: diffuse light with a glowing border and core. The maths is that of the "GlowingBorder" shader.
#include "shading/kernel/diffuse.h"
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Glow {
 public:
  explicit Glow(MaterialKeys& keys)
      : outer_color_(keys.color("outer_color", kWhite, "The glow at the silhouette")),
        outer_power_(keys.number("outer_power", 3, {0, 7}, "Higher makes it thinner")),
        inner_color_(keys.color("inner_color", kWhite, "The glow where the surface faces the eye")),
        inner_power_(keys.number("inner_power", 3, {0, 20}, "Higher makes it smaller")) {}

  Color once(const Surface& surface, const Lighting& lighting) const {
    const Float facing = saturate(dot(surface.normal, surface.view));
    const Color border = Color(outer_color_) * pow(1.0F - facing, outer_power_);
    const Color core = Color(inner_color_) * pow(facing, inner_power_);
    return ambient_diffuse(surface, lighting) + border + core;
  }

  Color light(const Surface& surface, const LightSample& light) const { return direct_diffuse(surface, light); }

 private:
  Float3 outer_color_;
  Exponent outer_power_;
  Float3 inner_color_;
  Exponent inner_power_;
};

template ShaderPointer make_shader<Glow>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

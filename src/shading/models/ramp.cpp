// ramp: light looked up in a gradient. The maths is from Ronja Böhringer, "Custom Lighting".
#include "shading/kernel/ramp.h"
#include "shading/kernel/diffuse.h"
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class RampLit {
 public:
  explicit RampLit(MaterialKeys& keys)
      : ramp_(keys.ramp("ramp",
                        "The light, from facing away (0) to facing it (1). Default: black, then white from 0.5")) {
    if (!is_given(ramp_)) {
      ramp_.stops = {{0, {0, 0, 0}}, {0.5F, {1, 1, 1}}};
    }
  }

  Color once(const Surface& surface, const Lighting& lighting) const { return ambient_diffuse(surface, lighting); }

  Color light(const Surface& surface, const LightSample& light) const {
    const Float facing = 0.5F * dot(surface.normal, light.direction) + 0.5F;
    return surface.albedo * light.color * light.attenuation() * look_up(ramp_, facing);
  }

 private:
  RampSource ramp_;
};

template ShaderPointer make_shader<RampLit>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

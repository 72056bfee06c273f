// lambert: smooth diffuse light.
#include "shading/kernel/diffuse.h"
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Lambert {
 public:
  Color once(const Surface& surface, const Lighting& lighting) const { return ambient_diffuse(surface, lighting); }
  Color light(const Surface& surface, const LightSample& light) const { return direct_diffuse(surface, light); }
};

template ShaderPointer make_shader<Lambert>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

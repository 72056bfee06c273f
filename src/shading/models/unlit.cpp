// unlit: the surface's own colour.
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Unlit {
 public:
  Color once(const Surface& surface, const Lighting& /*lighting*/) const { return surface.albedo; }
};

template ShaderPointer make_shader<Unlit>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

// normals: the world-space normal as a colour.
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class Normals {
 public:
  explicit Normals(MaterialKeys& keys) : space_(keys.color_space()) {}

  Color once(const Surface& surface, const Lighting& /*lighting*/) const {
    const Color color = 0.5F * surface.normal + Color(0.5F);
    // Decoded like any colour, so that the picture holds this very value.
    return space_ == ColorSpace::kGamma ? color
                                        : Color(srgb_decode(color.x), srgb_decode(color.y), srgb_decode(color.z));
  }

 private:
  ColorSpace space_;
};

template ShaderPointer make_shader<Normals>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA

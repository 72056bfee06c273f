// A shading model as the rasterizer calls it.
#pragma once

#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {

class Shader : public AnyShader {
 public:
  /// Writes a colour for each surface. `visibility` holds each light's for the first surface, then for the second...
  virtual void shade(std::span<const Surface> surfaces, const LightRig& rig, const Float* visibility,
                     Color* colors) const = 0;
  virtual bool uses_lights() const = 0;
  virtual bool uses_vertex_colors() const = 0;
};

}  // namespace celrast::CELRAST_ISA

// A shading model as the rasterizer calls it.
#pragma once

#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {

class Shader : public AnyShader {
 public:
  struct Needs {
    bool lights;
    bool vertex_colors;
    bool place;  ///< The position and uvs, even with no lamp and no map.
  };

  virtual Needs needs() const = 0;
  /// Writes a colour for each surface. `visibility` holds each light's for the first surface, then for the second...
  virtual void shade(std::span<const Surface> surfaces, const LightRig& rig, const Float* visibility,
                     Color* colors) const = 0;
};

}  // namespace celrast::CELRAST_ISA

// Lambert's diffuse light, which several models build on.
#pragma once

#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {

inline Color ambient_diffuse(const Surface& surface, const Lighting& lighting) {
  return surface.albedo * lighting.ambient(surface.normal);
}

inline Color direct_diffuse(const Surface& surface, const LightSample& light) {
  return surface.albedo * light.color * (light.attenuation() * saturate(dot(surface.normal, light.direction)));
}

}  // namespace celrast::CELRAST_ISA

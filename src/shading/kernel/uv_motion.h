#pragma once

#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// Moves a surface's texture coordinates by a material's UV animation, which it must have.
void move_uvs(const Material& material, std::array<Vec2, 2>& uv_sets);

}  // namespace celrast::CELRAST_ISA

// The colours and maps that every material has, whatever its lighting model.
#pragma once

#include <span>

#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// Turns interpolated attributes into the material's surface. If `vertex_colors`, `albedo` and `alpha` hold those.
/// With neither them nor a texture, the two must hold the material's own already.
void apply_material(const Material& material, bool vertex_colors, std::span<Surface> surfaces);

/// Adds the material's emission to shaded colours.
void add_emission(const Material& material, std::span<const Surface> surfaces, Color* colors);

/// Only the alpha of apply_material(), for the alpha test. `alpha` holds the vertex colour's, or 1.
void apply_alpha(const Material& material, std::span<Surface> surfaces);

}  // namespace celrast::CELRAST_ISA

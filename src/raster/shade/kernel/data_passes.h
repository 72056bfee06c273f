// The passes that show something of a surface other than its shaded colour.
#pragma once

#include "raster/shade/plan.h"
#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// For the normal, view normal, albedo and shadow passes. The arguments are those of Shader::shade().
void paint_data_pass(const FramePlan& plan, std::span<const Surface> surfaces, const Float* visibility, Color* colors);

}  // namespace celrast::CELRAST_ISA

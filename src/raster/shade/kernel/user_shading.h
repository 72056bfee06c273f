// Shades a batch with a user's shader, in place of a built-in model.
#pragma once

#include "raster/shade/kernel/patch_batch.h"
#include "raster/shade/plan.h"
#include "shading/kernel/shader.h"

namespace celrast::CELRAST_ISA {

Shader::Needs needs_of(const compiler::UserShader& shader);

/// As Shader::shade(), and it also replaces each surface's alpha. Throws Error if a loop does not end.
void shade_by_user(const FramePlan& plan, const PatchBatch& batch, std::span<Surface> surfaces, const Float* visibility,
                   Color* colors);

}  // namespace celrast::CELRAST_ISA

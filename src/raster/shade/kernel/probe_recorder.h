// Tells the probe what the rasterizer found at its pixel.
#pragma once

#include "raster/frame/probe.h"
#include "raster/shade/kernel/patch_batch.h"
#include "raster/shade/plan.h"
#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// The first lane of each of the batch's quads that holds the probe's pixel. Empty if there is no probe.
std::vector<int> probed_quads(const FramePlan& plan, const PatchBatch& batch);

/// Whether the tile holds the probe's pixel.
bool is_probed(const FramePlan& plan, const Tile& tile);

/// For such a tile, once its visibility is known.
void record_samples(const FramePlan& plan, const Tile& tile);

/// `visibility` is as Shader::shade() takes it.
void record_fragments(const FramePlan& plan, const PatchBatch& batch, std::span<const Surface> surfaces,
                      const Float* visibility, const Color* colors);

}  // namespace celrast::CELRAST_ISA

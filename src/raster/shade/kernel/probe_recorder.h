// Tells the probe what the rasterizer found at its pixel.
#pragma once

#include "raster/frame/probe.h"
#include "raster/shade/plan.h"
#include "raster/tile/kernel/interpolator.h"

namespace celrast::CELRAST_ISA {

/// The patches of one batch, and where their pixels are.
struct PatchBatch {
  const Tile& tile;
  const Layer& layer;
  std::span<const Patch> patches;
  bool blocks;

  /// Lanes are numbered through the whole batch. These leave out the repeats that fill its last vector.
  int lane_count() const { return static_cast<int>(patches.size()) * (blocks ? kLanes : 4); }
  const Patch& patch_of(int lane) const { return patches[lane / (blocks ? kLanes : 4)]; }
  /// In the view.
  std::array<int, 2> pixel_of(int lane) const;
  /// Whether any sample of the pixel sees the triangle. Otherwise the lane is a helper.
  bool shows(int lane) const;
};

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

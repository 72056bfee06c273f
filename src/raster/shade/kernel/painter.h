// Colours the patches of one layer, a batch at a time.
#pragma once

#include "raster/shade/plan.h"
#include "raster/shadow/kernel/shadows.h"
#include "raster/tile/kernel/interpolator.h"
#include "shading/kernel/shader.h"

namespace celrast::CELRAST_ISA {

class Painter {
 public:
  Painter(Arena& arena, StageClock& clock) : clock_(clock), shadows_(arena, clock) {}

  /// Calls `deliver(blocks, colors)` for each batch of block patches. The colours are not clamped.
  template <class Deliver>
  void paint_blocks(const FramePlan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> blocks,
                    const Deliver& deliver) {
    for (std::size_t first = 0; first < blocks.size(); first += kBatchSize) {
      const std::span<const Patch> batch = blocks.subspan(first, std::min(kBatchSize, blocks.size() - first));
      paint(plan, tile, layer, batch, true);
      deliver(batch, colors_.data());
    }
  }

  /// Calls `deliver(patches, count, color)` for each vector of quad patches, as for_each_vector() gives them. The
  /// colour and its alpha are clamped to [0, 1].
  template <class Deliver>
  void paint_quads(const FramePlan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> quads,
                   const Deliver& deliver) {
    constexpr std::size_t kMost = kBatchSize * kQuads;
    for (std::size_t first = 0; first < quads.size(); first += kMost) {
      const std::span<const Patch> batch = quads.subspan(first, std::min(kMost, quads.size() - first));
      paint(plan, tile, layer, batch, false);
      std::size_t vector = 0;
      for_each_vector(batch, [&](const Patch* patches, int count) {
        const Float alpha = layer.coverage == Coverage::kBlended ? saturate(batch_.surfaces[vector].alpha) : 1.0F;
        deliver(patches, count, Vec4{saturate(colors_[vector++]), alpha});
      });
    }
  }

  /// To be called before each tile.
  void forget() { layer_ = nullptr; }

 private:
  void prepare(const FramePlan& plan, const Tile& tile, const Layer& layer);
  void lay_constants(std::size_t count);
  void paint(const FramePlan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> patches, bool blocks);

  StageClock& clock_;
  Shadows shadows_;
  const Layer* layer_ = nullptr;
  const Shader* shader_ = nullptr;
  std::optional<Float3> flat_color_;
  std::optional<Interpolator> interpolator_;
  bool vertex_colors_ = false;
  std::size_t ready_ = 0;  ///< Surfaces that hold what is the same all over the layer.

  Batch batch_;
  std::array<Color, kBatchSize> colors_;
};

}  // namespace celrast::CELRAST_ISA

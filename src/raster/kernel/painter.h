// Colours the patches of one layer. The work goes in stages over a few vectors at a time, so that each loop is short
// and the processor can overlap its turns.
#pragma once

#include "raster/kernel/interpolator.h"
#include "raster/kernel/shadow_pages.h"
#include "shading/kernel/shader.h"

namespace celrast::CELRAST_ISA {

class Painter {
 public:
  explicit Painter(Worker& worker) : pages_(worker) {}

  /// Calls `deliver(patch, color)` for each block patch. Colours are clamped to [0, 1].
  template <class Deliver>
  void paint_blocks(const Plan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> blocks,
                    const Deliver& deliver) {
    for (std::size_t first = 0; first < blocks.size(); first += kBatch) {
      const std::span<const Patch> batch = blocks.subspan(first, std::min(kBatch, blocks.size() - first));
      paint(plan, tile, layer, batch, true);
      for (std::size_t i = 0; i < batch.size(); ++i) {
        deliver(batch[i], saturate(colors_[i]));
      }
    }
  }

  /// Calls `deliver(patch, channels)` for each quad patch, with red, green, blue and alpha clamped to [0, 1].
  template <class Deliver>
  void paint_quads(const Plan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> quads,
                   const Deliver& deliver) {
    for (std::size_t first = 0; first < quads.size(); first += kBatch * kQuads) {
      const std::span<const Patch> batch = quads.subspan(first, std::min(kBatch * kQuads, quads.size() - first));
      paint(plan, tile, layer, batch, false);
      for (std::size_t vector = 0; vector * kQuads < batch.size(); ++vector) {
        const Color color = saturate(colors_[vector]);
        const Float alpha = layer.coverage == Coverage::kBlended ? saturate(surfaces_[vector].alpha) : 1.0F;
        for (int quad = 0; quad < kQuads && vector * kQuads + quad < batch.size(); ++quad) {
          deliver(batch[vector * kQuads + quad], std::array{Quad::of(color.x, quad), Quad::of(color.y, quad),
                                                            Quad::of(color.z, quad), Quad::of(alpha, quad)});
        }
      }
    }
  }

  /// To be called before each tile, since a layer's address may be used again.
  void forget() { layer_ = nullptr; }

 private:
  static constexpr std::size_t kBatch = 8;

  void prepare(const Plan& plan, const Layer& layer);
  void paint(const Plan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> patches, bool blocks);
  void light(const Plan& plan, std::span<Surface> surfaces);

  ShadowPages pages_;
  const Layer* layer_ = nullptr;
  const Shader* shader_ = nullptr;
  std::optional<Float3> flat_color_;
  bool shadowed_ = false;
  std::optional<Interpolator> interpolator_;

  std::array<Surface, kBatch> surfaces_;
  std::array<Receiver, kBatch> receivers_;
  std::array<Color, kBatch> colors_;
  std::vector<Float> visibility_;
};

}  // namespace celrast::CELRAST_ISA

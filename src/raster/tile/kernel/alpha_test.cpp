#include "raster/tile/kernel/alpha_test.h"

#include <algorithm>

#include "base/assert.h"
#include "raster/tile/kernel/shader_inputs.h"
#include "shading/compiler/user_shader.h"
#include "shading/kernel/material_maps.h"
#include "shading/kernel/smooth_alpha.h"

namespace celrast::CELRAST_ISA {
namespace {

/// The alpha test of a material that has a user's shader. Takes the pixels of a block that are discarded, or have too
/// little alpha, out of each sample's mask.
[[gnu::noinline]] void test_by_shader(const Patch& block, const Tile& tile, const Layer& layer,
                                      std::span<Mask> passed) {
  Mask wanted = passed[0];
  for (const Mask sample : passed) {
    wanted = wanted | sample;
  }
  if (!any(wanted)) {
    return;
  }
  const Material& material = *layer.material;
  const compiler::UserShader& shader = *material.user_shader;
  Batch batch;
  Surface& surface = batch.surfaces[0];
  surface = {.position = Vec3(0.0F),
             .normal = Vec3(0.0F),
             .view = Vec3(0.0F),
             .albedo = material.color,
             .alpha = material.opacity,
             .uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}},
             .tangent = {Vec3(0.0F), 1.0F}};
  if (shader.is_lighting_model() || shader.reads(compiler::Varying::kAlbedo) ||
      shader.reads(compiler::Varying::kLight)) {
    const Interpolator::Options options{.positions = true,
                                        .uv_sets = material.uv_sets,
                                        .colors = tints_by_vertex(layer),
                                        .encode_colors = !tile.binned->shader_frame->linear};
    Interpolator(tile, layer, options).interpolate_blocks({&block, 1}, batch);
    apply_material(material, options.colors, {&surface, 1});
  }
  ShaderInputs inputs(tile, layer, {&block, 1}, true, {&surface, 1});
  if (const std::optional<PlacedLight>& light = tile.binned->shader_frame->first_light) {
    inputs.set_light(*light, inputs.of(compiler::Varying::kLightVisibility, 0), to_float(tile.binned->view.position));
  }
  inputs.set_active(0, wanted);
  Machine machine(shader.coverage, inputs.globals());
  inputs.load(machine, 0, 1);
  machine.run(1);
  Mask kept = mask_in(machine.outputs().kept[0]);
  if (shader.options.tests_alpha) {
    kept = kept & (machine.outputs().alpha[0] >= layer.cutoff);
  }
  for (Mask& sample : passed) {
    sample = sample & kept;
  }
}

}  // namespace

[[gnu::noinline]] void AlphaTest::operator()(const Patch& block, std::span<Mask> passed) const {
  if (layer_.material->user_shader) {
    test_by_shader(block, tile_, layer_, passed);
    return;
  }
  if (std::none_of(passed.begin(), passed.end(), [](Mask mask) { return any(mask); })) {
    return;
  }
  std::array<Patch, kQuads> quads;
  for (int quad = 0; quad < kQuads; ++quad) {
    quads[quad] = quad_of_block(block, quad);
  }
  std::array<Float, 8> kept;
  keep(quads, static_cast<int>(passed.size()), kept.data());
  for (std::size_t sample = 0; sample < passed.size(); ++sample) {
    passed[sample] = passed[sample] & (kept[sample] > 0.0F);
  }
}

[[gnu::noinline]] void AlphaTest::keep(std::span<const Patch> quads, int samples, Float* kept) const {
  CELRAST_ASSERT(!layer_.material->user_shader && quads.size() <= kBatchSize * kQuads);
  const Material& material = *layer_.material;
  std::array<Surface, kBatchSize> storage;
  const std::span surfaces(storage.data(), (quads.size() + kQuads - 1) / kQuads);
  interpolator_.interpolate_paint(quads, surfaces.data());
  if (!smooth_) {
    apply_alpha(material, surfaces);
    for (const Surface& surface : surfaces) {
      kept = std::fill_n(kept, samples, only(surface.alpha >= layer_.cutoff, 1.0F));
    }
    return;
  }
  const Surface* surface = surfaces.data();
  for_each_vector(quads, [&](const Patch* patches, int /*real*/) {
    const Float coverage = masked_coverage(material, *surface++);
    const Pixels pixels = tile_.pixels_of_quads(patches);
    for (int sample = 0; sample < samples; ++sample) {
      *kept++ = only(
          samples == 1 ? coverage >= 0.5F : coverage > coverage_threshold(pixels.x, pixels.y, sample, samples), 1.0F);
    }
  });
}

}  // namespace celrast::CELRAST_ISA

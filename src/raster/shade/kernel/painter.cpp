#include "raster/shade/kernel/painter.h"

#include "raster/frame/shader_frame.h"
#include "raster/shade/kernel/data_passes.h"
#include "raster/shade/kernel/probe_recorder.h"
#include "raster/shade/kernel/user_shading.h"
#include "shading/kernel/material_maps.h"

namespace celrast::CELRAST_ISA {
namespace {

/// An odd multiplier gives each object its own colour, never black, and sets neighbours far apart.
Float3 id_color(std::uint32_t object) {
  const std::uint32_t bits = (object + 1) * 0xE0633DU;
  const auto channel = [&](unsigned shift) { return static_cast<float>(bits >> shift & 255U) / 255; };
  return {channel(16), channel(8), channel(0)};
}

}  // namespace

void Painter::prepare(const FramePlan& plan, const Tile& tile, const Layer& layer) {
  layer_ = &layer;
  ready_ = 0;
  const Material& material = *layer.material;
  flat_color_.reset();
  if (plan.pass == Pass::kId) {
    flat_color_ = id_color(layer.draw->object);
  } else if (shows_colors(plan.pass) && layer.is_outline() &&
             (plan.pass == Pass::kAlbedo || material.outline->lighting_mix == 0)) {
    flat_color_ = material.outline->color;
  }
  if (flat_color_) {
    return;
  }
  // Shadows are shown on every material alike, so that pass does without shaders.
  shader_ = plan.pass == Pass::kShadow ? nullptr : static_cast<const Shader*>(material.shaders[plan.shader].get());
  Shader::Needs needs = shader_ != nullptr ? shader_->needs() : Shader::Needs{.lights = true, .vertex_colors = true};
  if (material.user_shader && plan.pass == Pass::kColor) {
    needs = needs_of(*material.user_shader);
  }
  needs.place = needs.place || plan.camera.shader_frame->probe() != nullptr;
  // An outline lies inside or behind its surface as often as not, so a shadow map would only speckle it.
  shadows_.prepare(plan.shadows(), tile, layer,
                   shows_shadows(plan.pass) && needs.lights && layer.draw->receive_shadows && !layer.is_outline());
  vertex_colors_ = tints_by_vertex(layer) && needs.vertex_colors;
  interpolator_.emplace(tile, layer,
                        Interpolator::Options{.positions = needs.place || (needs.lights && plan.rig.has_lamps()),
                                              .uv_sets = needs.place ? 2 : material.uv_sets,
                                              .colors = vertex_colors_,
                                              .encode_colors = plan.frame.color_space == ColorSpace::kGamma,
                                              .receivers = shadows_.needs_receivers()});
}

void Painter::lay_constants(std::size_t count) {
  const Material& material = *layer_->material;
  for (; ready_ < count; ++ready_) {
    Surface& surface = batch_.surfaces[ready_];
    if (flat_color_) {
      colors_[ready_] = *flat_color_;
      continue;
    }
    surface.albedo = material.color;
    surface.alpha = material.opacity;
    surface.head_left = layer_->draw->head_left;
    surface.head_forward = layer_->draw->head_forward;
    if (layer_->mesh->uvs.empty()) {
      surface.uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
    }
    if (material.normal_map) {
      surface.tangent = {Vec3(0.0F), 1.0F};
    }
  }
}

void Painter::paint(const FramePlan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> patches,
                    bool blocks) {
  if (layer_ != &layer) {
    prepare(plan, tile, layer);
  }
  lay_constants(blocks ? patches.size() : (patches.size() + kQuads - 1) / kQuads);
  if (flat_color_) {
    return;
  }
  if (blocks) {
    interpolator_->interpolate_blocks(patches, batch_);
  } else {
    interpolator_->interpolate_quads(patches, batch_);
  }
  // Before the normal map bends the normals.
  const StageClock::Stage shading =
      clock_.enter(shadows_.needs_receivers() ? &StageTimes::shadows : &StageTimes::shading);
  const Float* visibility = shadows_.visibility(plan.shadows(), *interpolator_, batch_);
  clock_.enter(shading);
  const Material& material = *layer.material;
  const std::span surfaces(batch_.surfaces.data(), batch_.size);
  apply_material(material, vertex_colors_, surfaces);
  if (plan.pass != Pass::kColor) {
    paint_data_pass(plan, surfaces, visibility, colors_.data());
    return;
  }
  if (material.user_shader) {
    shade_by_user(plan, {tile, layer, patches, blocks}, surfaces, visibility, colors_.data());
    ready_ = 0;  // It has replaced the alpha.
  } else {
    shader_->shade(surfaces, plan.rig, visibility, colors_.data());
  }
  add_emission(material, surfaces, colors_.data());
  if (plan.camera.shader_frame->probe() != nullptr) {
    record_fragments(plan, {tile, layer, patches, blocks}, surfaces, visibility, colors_.data());
  }
  if (layer.is_outline()) {
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      colors_[i] = Color(material.outline->color) * lerp(Color(1.0F), colors_[i], material.outline->lighting_mix);
    }
  }
}

}  // namespace celrast::CELRAST_ISA

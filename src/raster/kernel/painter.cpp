#include "raster/kernel/painter.h"

#include "raster/kernel/shadows.h"

namespace celrast::CELRAST_ISA {
namespace {

/// An odd multiplier gives each object its own colour, never black, and sets neighbours far apart.
Float3 id_color(std::uint32_t object) {
  const std::uint32_t bits = (object + 1) * 0xE0633DU;
  const auto channel = [&](unsigned shift) { return static_cast<float>(bits >> shift & 255U) / 255; };
  return {channel(16), channel(8), channel(0)};
}

}  // namespace

void Painter::prepare(const Plan& plan, const Layer& layer) {
  layer_ = &layer;
  const Material& material = *layer.material;
  shader_ = static_cast<const Shader*>(material.shaders[plan.shader].get());
  flat_color_.reset();
  if (plan.pass == Pass::kId) {
    flat_color_ = id_color(layer.draw->object);
  } else if (plan.pass == Pass::kColor && layer.is_outline() && material.outline->lighting_mix == 0) {
    flat_color_ = material.outline->color;
  }
  // An outline lies inside or behind its surface as often as not, so a shadow map would only speckle it.
  shadowed_ =
      plan.pass == Pass::kColor && layer.draw->receive_shadows && !layer.is_outline() && shader_->uses_lights() &&
      std::any_of(plan.frame.lights.begin(), plan.frame.lights.end(), [](const Light& light) { return light.shadows; });
  interpolator_.emplace(plan.camera.view, layer,
                        Interpolator::Options{.colors = tints_by_vertex(layer) && shader_->uses_vertex_colors(),
                                              .encode_colors = plan.frame.color_space == ColorSpace::kGamma,
                                              .receivers = shadowed_});
  visibility_.assign(kBatch * plan.rig.lights.size(), 1.0F);
}

void Painter::paint(const Plan& plan, const Tile& tile, const Layer& layer, std::span<const Patch> patches,
                    bool blocks) {
  if (layer_ != &layer) {
    prepare(plan, layer);
  }
  if (flat_color_) {
    colors_.fill(*flat_color_);
    return;
  }
  std::size_t count = 0;
  if (blocks) {
    for (const Patch& block : patches) {
      interpolator_->load(block.triangle);
      interpolator_->interpolate(lane_x() + (tile.left + block.x), lane_y() + (tile.top + block.y), surfaces_[count],
                                 receivers_[count]);
      ++count;
    }
  } else {
    for_each_vector(patches, [&](const Patch* quads, int /*real*/) {
      const auto [x, y] = pixels_of(tile, quads);
      interpolator_->load(quads);
      interpolator_->interpolate(x, y, surfaces_[count], receivers_[count]);
      ++count;
    });
  }
  const std::span surfaces(surfaces_.data(), count);
  apply_material(*layer.material, surfaces);
  if (plan.pass == Pass::kNormal) {
    for (std::size_t i = 0; i < count; ++i) {
      colors_[i] = 0.5F * surfaces[i].normal + Color(0.5F);
    }
  } else {
    light(plan, surfaces);
  }
}

void Painter::light(const Plan& plan, std::span<Surface> surfaces) {
  const std::size_t lights = plan.rig.lights.size();
  for (std::size_t light = 0; shadowed_ && light < lights; ++light) {
    for (std::size_t i = 0; plan.frame.lights[light].shadows && i < surfaces.size(); ++i) {
      visibility_[i * lights + light] =
          shadow_visibility(plan, light, receivers_[i], casts_shadows(*layer_->draw), pages_);
    }
  }
  const Material& material = *layer_->material;
  shader_->shade(surfaces, plan.rig, visibility_.data(), colors_.data());
  add_emission(material, surfaces, colors_.data());
  if (layer_->is_outline()) {
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      colors_[i] = Color(material.outline->color) * lerp(Color(1.0F), colors_[i], material.outline->lighting_mix);
    }
  }
}

}  // namespace celrast::CELRAST_ISA

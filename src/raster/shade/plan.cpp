#include "raster/shade/plan.h"

#include "base/assert.h"

namespace celrast {
namespace {

BinnedView camera_view(const Frame& frame, Pass pass, int supersample) {
  // Tiles begin on whole pixels of the picture and on whole quads.
  const int side = supersample == 3 ? 60 : 64;
  BinnedView binned(View::of(frame.camera, frame.width * supersample, frame.height * supersample), {side, side, 0},
                    is_averaged(pass) ? frame.samples : 1, supersample);
  binned.layers.reserve(frame.draws.size());
  for (const Draw& draw : frame.draws) {
    if (!draw.visible) {
      continue;
    }
    if (std::optional<Layer> surface = surface_layer(draw, binned.view)) {
      if (!is_averaged(pass)) {
        make_solid(*surface);
      }
      binned.add(*surface);
    }
    if (const std::optional<Layer> outline = outline_layer(draw, binned.view, supersample)) {
      binned.add(*outline);
    }
  }
  return binned;
}

/// Ink has a view of its own, since it looks beyond each tile and is antialiased whatever the picture's samples.
BinnedView ink_view(const Frame& frame, int step) {
  const int apron = (static_cast<int>(frame.ink->width / 2) + 3) / 2 * 2;
  BinnedView binned(View::of(frame.camera, frame.width, frame.height), {step, step + 2 * apron, apron},
                    std::max(frame.samples, 4));
  for (const Draw& draw : frame.draws) {
    const std::optional<Layer> surface = surface_layer(draw, binned.view);
    if (surface && surface->coverage != Coverage::kBlended) {
      binned.add(*surface);
    }
  }
  return binned;
}

}  // namespace

FramePlan::FramePlan(const Frame& source, Pass shown, std::size_t shader_index, Image& output)
    : frame(source),
      pass(shown),
      shader(shader_index),
      image(output),
      supersample(is_averaged(pass) ? frame.supersample : 1),
      rig(frame.lights, frame.environment, frame.camera.position),
      camera(camera_view(frame, pass, supersample)),
      shadow_maps(frame.lights.size()) {
  CELRAST_ASSERT(pass != Pass::kLines);
  if (shows_colors(pass) && frame.ink && frame.ink->width > 0) {
    ink = ink_view(frame, camera.grid.step / supersample);
  }
}

void FramePlan::add_shadow_maps() {
  const auto has_shadows = [](const Light& light) { return light.shadows; };
  if (!shows_shadows(pass) || std::none_of(frame.lights.begin(), frame.lights.end(), has_shadows)) {
    return;
  }
  const View picture = View::of(frame.camera, frame.width, frame.height);
  const std::vector<ShadowBody> bodies = shadow_bodies(frame, picture);
  std::size_t triangles = 0;
  for (const Draw& draw : frame.draws) {
    triangles += casts_shadows(draw) ? draw.mesh->parts[draw.part].triangle_count : 0;
  }
  for (std::size_t light = 0; light < frame.lights.size(); ++light) {
    if (frame.lights[light].shadows) {
      const ShadowFit fit = fit_shadows(frame.lights[light], bodies, picture, triangles);
      for (const ShadowView& view : fit.views) {
        shadow_maps[light].emplace_back(frame, view, fit.left_out);
      }
    }
  }
}

}  // namespace celrast

#include "raster/shade/kernel/probe_recorder.h"

#include "raster/frame/shader_frame.h"
#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Of the pixels that supersampling averages, the one at the middle.
std::array<int, 2> probed_pixel(const FramePlan& plan) {
  const Probe& probe = *plan.camera.shader_frame->probe();
  return {probe.x * plan.supersample + plan.supersample / 2, probe.y * plan.supersample + plan.supersample / 2};
}

Probe::Origin origin_of(const Layer& layer, const Triangle& triangle) {
  return {layer.draw, triangle.source, layer.is_outline(), (triangle.flags & Triangle::kBack) != 0};
}

}  // namespace

[[gnu::noinline]] std::vector<int> probed_quads(const FramePlan& plan, const PatchBatch& batch) {
  std::vector<int> lanes;
  for (int lane = 0; plan.camera.shader_frame->probe() != nullptr && lane < batch.lane_count(); ++lane) {
    if (batch.pixel_of(lane) == probed_pixel(plan)) {
      lanes.push_back(lane & ~3);
    }
  }
  return lanes;
}

bool is_probed(const FramePlan& plan, const Tile& tile) {
  if (plan.camera.shader_frame->probe() == nullptr) {
    return false;
  }
  const auto [x, y] = probed_pixel(plan);
  return x >= tile.left && x < tile.left + tile.width && y >= tile.top && y < tile.top + tile.height;
}

[[gnu::cold, gnu::noinline]] void record_samples(const FramePlan& plan, const Tile& tile) {
  const auto [x, y] = probed_pixel(plan);
  const auto [vector, lane] = place_in_tile(tile, x, y);
  for (int sample = 0; sample < tile.samples; ++sample) {
    if (const int id = tile.ids[vector + sample].at(lane); id != kNoTriangle) {
      const float nearness = tile.nearness[vector + sample].lanes()[lane];
      plan.camera.shader_frame->probe()->samples[sample] = {
          origin_of(*tile.groups[tile.group_of[id]].layer, *tile.triangles[id]),
          tile.binned->view.orthographic ? -nearness : 1 / nearness};
    }
  }
}

[[gnu::cold, gnu::noinline]] void record_fragments(const FramePlan& plan, const PatchBatch& batch,
                                                   std::span<const Surface> surfaces, const Float* visibility,
                                                   const Color* colors) {
  for (const int first : probed_quads(plan, batch)) {
    const Triangle& triangle = *batch.patch_of(first).triangle;
    Probe::Fragment& fragment = plan.camera.shader_frame->probe()->fragment_of(&triangle);
    fragment.origin = origin_of(batch.layer, triangle);
    fragment.blended = batch.layer.coverage == Coverage::kBlended;
    fragment.lights.resize(plan.rig.lights.size());
    const int vector = first / kLanes;
    const Surface& surface = surfaces[vector];
#pragma GCC unroll 1
    for (int pixel = 0; pixel < 4; ++pixel) {
      const auto one = [&](const Float& value) {
        return reinterpret_cast<const float*>(&value)[first % kLanes + pixel];
      };
      const auto three = [&](const Vec3& value) { return Float3{one(value.x), one(value.y), one(value.z)}; };
      fragment.shows[pixel] = batch.shows(first + pixel);
      fragment.position[pixel] = to_float(to_double(three(surface.position)) + plan.frame.camera.position);
      fragment.normal[pixel] = three(surface.normal);
      fragment.view[pixel] = three(surface.view);
      fragment.albedo[pixel] = three(surface.albedo);
      fragment.alpha[pixel] = one(surface.alpha);
      fragment.uv[pixel] = {one(surface.uv[0].x), one(surface.uv[0].y)};
      fragment.color[pixel] = three(colors[vector]);
      for (std::size_t index = 0; index < fragment.lights.size(); ++index) {
        const PlacedLight& light = plan.rig.lights[index];
        const Beam beam =
            light.type == LightType::kDirectional ? Beam{light.backwards, 1.0F} : beam_at(light, surface.position);
        fragment.lights[index].direction[pixel] = three(beam.direction);
        fragment.lights[index].falloff[pixel] = one(beam.falloff);
        fragment.lights[index].visibility[pixel] = one(visibility[vector * fragment.lights.size() + index]);
      }
    }
  }
}

}  // namespace celrast::CELRAST_ISA

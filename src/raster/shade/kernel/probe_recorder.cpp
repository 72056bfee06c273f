#include "raster/shade/kernel/probe_recorder.h"

#include "raster/frame/shader_frame.h"
#include "raster/tile/kernel/shader_inputs.h"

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

/// Where the tile's buffers hold a pixel of the view: the first sample's vector, and the lane.
std::array<int, 2> place_in_tile(const Tile& tile, int x, int y) {
  return {tile.block_at(x - tile.left, y - tile.top) * tile.samples,
          4 * Tile::quad_at(x - tile.left, y - tile.top) + x % 2 + y % 2 * 2};
}

}  // namespace

std::array<int, 2> PatchBatch::pixel_of(int lane) const {
  const int within = lane % (blocks ? kLanes : 4);
  return {tile.left + patch_of(lane).x + (within & 1) + (within >> 1 & 2),
          tile.top + patch_of(lane).y + (within >> 1 & 1) + (within >> 2 & 2)};
}

[[gnu::cold]] bool PatchBatch::shows(int lane) const {
  const auto [x, y] = pixel_of(lane);
  if (x >= tile.binned->view.width || y >= tile.binned->view.height) {
    return false;
  }
  const Triangle* triangle = patch_of(lane).triangle;
  const auto [vector, place] = place_in_tile(tile, x, y);
  const EdgeFunctions edges(*triangle);
  for (int sample = 0; !blocks && sample < tile.samples; ++sample) {
    if (layer.coverage == Coverage::kBlended) {
      const SamplePosition at = sample_position(tile.samples, sample);
      const auto inside = [&, column = x, row = y](int edge) {
        return edges.at(edge, column * kSubpixels + at.x, row * kSubpixels + at.y) >= 0;
      };
      if (inside(0) && inside(1) && inside(2)) {
        return true;
      }
    } else if (const int id = tile.ids[vector + sample].at(place);
               id != kNoTriangle && tile.triangles[id] == triangle) {
      return true;
    }
  }
  return blocks;
}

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
        const Beam beam = beam_of_any(light, surface.position);
        fragment.lights[index].direction[pixel] = three(beam.direction);
        fragment.lights[index].falloff[pixel] = one(beam.falloff);
        fragment.lights[index].visibility[pixel] = one(visibility[vector * fragment.lights.size() + index]);
      }
    }
  }
}

}  // namespace celrast::CELRAST_ISA

#include "raster/tile/kernel/shader_inputs.h"

#include "raster/tile/kernel/interpolator.h"
#include "shading/compiler/user_shader.h"
#include "shading/kernel/material_maps.h"

namespace celrast::CELRAST_ISA {

using compiler::Varying;

[[gnu::noinline]] ShaderInputs::ShaderInputs(const Tile& tile, const Layer& layer, std::span<const Patch> patches,
                                             bool blocks, std::span<const Surface> surfaces)
    : tile_(tile),
      layer_(layer),
      shader_(*layer.material->user_shader),
      frame_(*tile.binned->shader_frame),
      lighting_(shader_.is_lighting_model()) {
  const bool reads_mesh = std::ranges::any_of(
      std::array{Varying::kPixel, Varying::kSide, Varying::kPosition, Varying::kNormal, Varying::kObjectPosition,
                 Varying::kObjectNormal, Varying::kUvs, Varying::kColor, Varying::kTangent},
      [&](Varying varying) { return shader_.reads(varying); });
  int next = 0;
  if (reads_mesh && blocks) {
    for (const Patch& block : patches) {
      interpolate<1>(next++, &block, tile.pixels_of_block(block));
    }
  } else if (reads_mesh) {
    for_each_vector(patches, [&](const Patch* quads, int /*count*/) {
      interpolate<kQuads>(next++, quads, tile.pixels_of_quads(quads));
    });
  }
  const Vec3 eye = to_float(tile.binned->view.position);
  for (int vector = 0; vector < static_cast<int>(surfaces.size()); ++vector) {
    const Surface& surface = surfaces[vector];
    of(Varying::kActive, 0)[vector] = from_bits(-1);
    if (shader_.reads(Varying::kAlbedo)) {
      set(Varying::kAlbedo, vector, {lighting_ ? surface.albedo : for_shader(surface.albedo), surface.alpha});
    }
    if (shader_.reads(Varying::kSurfacePosition)) {
      set(Varying::kSurfacePosition, vector, {surface.position + eye, 1.0F});
    }
    if (lighting_) {
      set(Varying::kSurfaceNormal, vector, {surface.normal, 0.0F});
      set(Varying::kSurfaceView, vector, {surface.view, 0.0F});
    }
    set(Varying::kLight, vector, {{0.0F, 1.0F, 0.0F}, 0.0F});
    of(Varying::kLightVisibility, 0)[vector] = 1.0F;
  }
}

void ShaderInputs::set(Varying varying, int vector, const Vec4& value) {
  of(varying, 0)[vector] = value.xyz.x;
  of(varying, 1)[vector] = value.xyz.y;
  of(varying, 2)[vector] = value.xyz.z;
  of(varying, 3)[vector] = value.w;
}

/// From the working space to the PNG's values.
Vec3 ShaderInputs::for_shader(const Color& color) const {
  const Color held = saturate(color);
  return frame_.linear ? Vec3(srgb_encode(held.x), srgb_encode(held.y), srgb_encode(held.z)) : color;
}

template <int kCount>
[[gnu::noinline]] void ShaderInputs::interpolate(int vector, const Patch* patches, const Pixels& pixels) {
  const Mesh& mesh = *layer_.mesh;
  const View& view = tile_.binned->view;
  const Corners<kCount> corners(mesh, patches);
  const Point point = corners.locate(pixels, view.orthographic);
  const auto at_point = [&](const Attribute& attribute) { return Vec4{point.xyz(attribute), point.of<3>(attribute)}; };
  of(Varying::kSide, 0)[vector] = corners.side();
  if (shader_.reads(Varying::kPixel)) {
    const auto centre = [&](Int pixel) { return (to_floats(pixel) + 0.5F) / static_cast<float>(tile_.binned->pixel); };
    const Float near = view.nearness(view.near);
    set(Varying::kPixel, vector,
        {{centre(pixels.x), centre(pixels.y), (near - point.nearness) / (near - view.nearness(view.far))},
         view.orthographic ? 1.0F : point.nearness});
  }
  if (shader_.reads(Varying::kPosition) || shader_.reads(Varying::kObjectPosition)) {
    const Vec3 position = point.xyz(corners.attribute(mesh.positions));
    set(Varying::kObjectPosition, vector, {position, 1.0F});
    set(Varying::kPosition, vector,
        {transform(layer_.vectors_to_world, position) + Vec3(to_float(layer_.draw->to_world.origin)), 1.0F});
  }
  if (shader_.reads(Varying::kNormal) || shader_.reads(Varying::kObjectNormal)) {
    const Vec3 normal = point.xyz(corners.attribute(mesh.normals));
    set(Varying::kObjectNormal, vector, {normal, 0.0F});
    set(Varying::kNormal, vector, {transform(layer_.normals_to_world, normal), 0.0F});
  }
  if (shader_.reads(Varying::kUvs)) {
    set(Varying::kUvs, vector, mesh.uvs.empty() ? Vec4{Vec3(0.0F), 0.0F} : at_point(corners.attribute(mesh.uvs)));
  }
  if (shader_.reads(Varying::kColor)) {
    // A mesh's colours are linear.
    const auto convert = [&](Float rgba) {
      return lighting_ && frame_.linear ? rgba : select((Int::count() & 3) == 3, rgba, srgb_encode(saturate(rgba)));
    };
    set(Varying::kColor, vector,
        mesh.colors.empty() ? Vec4{Vec3(1.0F), 1.0F} : at_point(corners.attribute(mesh.colors, convert)));
  }
  if (shader_.reads(Varying::kTangent)) {
    const Vec4 tangent = mesh.tangents.empty() ? Vec4{Vec3(0.0F), 1.0F} : at_point(corners.attribute(mesh.tangents));
    set(Varying::kTangent, vector,
        {transform(layer_.vectors_to_world, tangent.xyz), layer_.mirrored ? -tangent.w : tangent.w});
  }
}

[[gnu::noinline]] void ShaderInputs::load(Machine& machine, int first, int count, bool only_light) {
  machine.fill([&](Varying varying, int component, Float* vectors) {
    if (!only_light || varying == Varying::kActive || varying >= Varying::kLight) {
      const Float* from = of(varying, component) + first;
      for (int i = 0; i < count; ++i) {
        vectors[i] = from[i];
      }
    }
  });
}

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
  if (shader.is_lighting_model() || shader.reads(Varying::kAlbedo) || shader.reads(Varying::kLight)) {
    const Interpolator::Options options{.positions = true,
                                        .uv_sets = material.uv_sets,
                                        .colors = tints_by_vertex(layer),
                                        .encode_colors = !tile.binned->shader_frame->linear};
    Interpolator(tile, layer, options).interpolate_blocks({&block, 1}, batch);
    apply_material(material, options.colors, {&surface, 1});
  }
  ShaderInputs inputs(tile, layer, {&block, 1}, true, {&surface, 1});
  if (const std::optional<PlacedLight>& light = tile.binned->shader_frame->first_light;
      light && shader.reads(Varying::kLight)) {
    const Beam beam = beam_of_any(*light, surface.position + Vec3(to_float(tile.binned->view.position)));
    inputs.set(Varying::kLight, 0, {beam.direction, beam.falloff});
  }
  inputs.of(Varying::kActive, 0)[0] = word_of(whole_quads(wanted));
  Machine machine(shader.coverage, inputs.globals());
  inputs.load(machine, 0, 1);
  machine.run(1);
  Mask kept = mask_in(machine.output(compiler::UserShader::kKept, 0));
  if (shader.options.tests_alpha) {
    kept = kept & (machine.output(compiler::UserShader::kAlpha, 0) >= layer.cutoff);
  }
  for (Mask& sample : passed) {
    sample = sample & kept;
  }
}

}  // namespace celrast::CELRAST_ISA

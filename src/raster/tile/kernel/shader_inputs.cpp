#include "raster/tile/kernel/shader_inputs.h"

#include "raster/tile/kernel/corners.h"
#include "shading/compiler/user_shader.h"

namespace celrast::CELRAST_ISA {

using compiler::Varying;

[[gnu::noinline]] ShaderInputs::ShaderInputs(const Tile& tile, const Layer& layer, std::span<const Patch> patches,
                                             bool blocks, std::span<const Surface> surfaces)
    : tile_(tile),
      layer_(layer),
      shader_(*layer.material->user_shader),
      frame_(*tile.binned->shader_frame),
      surfaces_(surfaces),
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
  set_all_active();
  read_in_place(Varying::kSurfaceNormal, surfaces[0].normal);
  read_in_place(Varying::kSurfaceView, surfaces[0].view);
  read_in_place(Varying::kAlbedo, surfaces[0].albedo);
  streams_[static_cast<std::size_t>(Varying::kAlbedo)][3] = {&surfaces[0].alpha, sizeof(Surface) / sizeof(Float)};
  for (int i = 0; !lighting_ && shader_.reads(Varying::kAlbedo) && i < std::ssize(surfaces); ++i) {
    set(Varying::kAlbedo, i, {encoded(surfaces[i].albedo), surfaces[i].alpha});
  }
  for (int i = 0; shader_.reads(Varying::kSurfacePosition) && i < std::ssize(surfaces); ++i) {
    set(Varying::kSurfacePosition, i, {surfaces[i].position + Vec3(to_float(tile.binned->view.position)), 1.0F});
  }
  for (int component = 0; component < 4; ++component) {
    set_constant(Varying::kLight, component, component == 1 ? 1.0F : 0.0F);
  }
  set_constant(Varying::kLightVisibility, 0, 1.0F);
}

void ShaderInputs::set(Varying varying, int component, int vector, Float value) {
  std::array<Float, kBatchSize>& values = values_[static_cast<std::size_t>(varying)][component];
  values[vector] = value;
  streams_[static_cast<std::size_t>(varying)][component] = {values.data(), 1};
}

void ShaderInputs::set(Varying varying, int vector, const Vec4& value) {
  set(varying, 0, vector, value.xyz.x);
  set(varying, 1, vector, value.xyz.y);
  set(varying, 2, vector, value.xyz.z);
  set(varying, 3, vector, value.w);
}

void ShaderInputs::set_constant(Varying varying, int component, Float value) {
  set(varying, component, 0, value);
  streams_[static_cast<std::size_t>(varying)][component].step = 0;
}

void ShaderInputs::read_in_place(Varying varying, const Vec3& of_first_surface) {
  static_assert(sizeof(Surface) % sizeof(Float) == 0);
  constexpr std::size_t kStep = sizeof(Surface) / sizeof(Float);
  streams_[static_cast<std::size_t>(varying)] = {
      {{&of_first_surface.x, kStep}, {&of_first_surface.y, kStep}, {&of_first_surface.z, kStep}}};
}

void ShaderInputs::set_all_active() { set_constant(Varying::kActive, 0, from_bits(-1)); }

[[gnu::noinline]] bool ShaderInputs::set_light(const PlacedLight& light, Stream visibility,
                                               const Float3& to_light_space) {
  streams_[static_cast<std::size_t>(Varying::kLightVisibility)][0] = visibility;
  if (light.type == LightType::kDirectional) {
    int component = 0;
    for (const float value : {light.backwards.x, light.backwards.y, light.backwards.z, 1.0F}) {
      set_constant(Varying::kLight, component++, value);
    }
    return true;
  }
  bool reaches = false;
  for (int i = 0; i < std::ssize(surfaces_); ++i) {
    const Beam beam = beam_at(light, surfaces_[i].position + Vec3(to_light_space));
    set(Varying::kLight, i, {beam.direction, beam.falloff});
    reaches = reaches || any(beam.falloff > 0.0F);
  }
  return reaches;
}

/// From the working space to the PNG's values.
Vec3 ShaderInputs::encoded(const Color& color) const {
  const Color held = saturate(color);
  return frame_.linear ? Vec3(srgb_encode(held.x), srgb_encode(held.y), srgb_encode(held.z)) : color;
}

template <int kCount>
[[gnu::noinline]] void ShaderInputs::interpolate(int vector, const Patch* patches, const Pixels& pixels) {
  const Mesh& mesh = *layer_.mesh;
  const View& view = tile_.binned->view;
  const Corners<kCount> corners(patches);
  const Vertices<kCount> vertices(mesh, patches);
  const Point point = corners.locate(pixels, view.orthographic);
  const auto at_point = [&](const Attribute& attribute) { return Vec4{point.xyz(attribute), point.of<3>(attribute)}; };
  set(Varying::kSide, 0, vector, corners.side());
  if (shader_.reads(Varying::kPixel)) {
    const auto centre = [&](Int pixel) { return (to_floats(pixel) + 0.5F) / static_cast<float>(tile_.binned->pixel); };
    const Float near = view.nearness(view.near);
    set(Varying::kPixel, vector,
        {{centre(pixels.x), centre(pixels.y), (near - point.nearness) / (near - view.nearness(view.far))},
         view.orthographic ? 1.0F : point.nearness});
  }
  if (shader_.reads(Varying::kPosition) || shader_.reads(Varying::kObjectPosition)) {
    const Vec3 position = point.xyz(vertices.attribute(mesh.positions));
    set(Varying::kObjectPosition, vector, {position, 1.0F});
    set(Varying::kPosition, vector,
        {transform(layer_.vectors_to_world, position) + Vec3(to_float(layer_.draw->to_world.origin)), 1.0F});
  }
  if (shader_.reads(Varying::kNormal) || shader_.reads(Varying::kObjectNormal)) {
    const Vec3 normal = point.xyz(vertices.attribute(mesh.normals));
    set(Varying::kObjectNormal, vector, {normal, 0.0F});
    set(Varying::kNormal, vector, {transform(layer_.normals_to_world, normal), 0.0F});
  }
  if (shader_.reads(Varying::kUvs)) {
    set(Varying::kUvs, vector, mesh.uvs.empty() ? Vec4{Vec3(0.0F), 0.0F} : at_point(vertices.attribute(mesh.uvs)));
  }
  if (shader_.reads(Varying::kColor)) {
    // A mesh's colours are linear.
    const auto convert = [&](Float rgba) {
      return lighting_ && frame_.linear ? rgba : select((Int::count() & 3) == 3, rgba, srgb_encode(saturate(rgba)));
    };
    set(Varying::kColor, vector,
        mesh.colors.empty() ? Vec4{Vec3(1.0F), 1.0F} : at_point(vertices.attribute(mesh.colors, convert)));
  }
  if (shader_.reads(Varying::kTangent)) {
    const Vec4 tangent = mesh.tangents.empty() ? Vec4{Vec3(0.0F), 1.0F} : at_point(vertices.attribute(mesh.tangents));
    set(Varying::kTangent, vector,
        {transform(layer_.vectors_to_world, tangent.xyz), layer_.mirrored ? -tangent.w : tangent.w});
  }
}

[[gnu::noinline]] void ShaderInputs::load(Machine& machine, int first, int count) {
  machine.fill([&](Varying varying, int component, Float* vectors) {
    const Stream from = of(varying, component);
    for (int i = 0; i < count; ++i) {
      vectors[i] = from[first + i];
    }
  });
}

}  // namespace celrast::CELRAST_ISA

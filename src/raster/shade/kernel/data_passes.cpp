#include "raster/shade/kernel/data_passes.h"

#include "raster/frame/shader_frame.h"
#include "raster/shade/kernel/canvas.h"
#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {
namespace {

/// The share of all the light at a surface, ambient light included, that shadows keep from it.
Float blocked_share(const Surface& surface, const Lighting& lighting) {
  const auto strength = [](const Color& color) { return color.x + color.y + color.z; };
  Float all = strength(lighting.ambient(surface.normal));
  Float blocked = 0.0F;
  lighting.for_each(surface, [&](const LightSample& light) {
    const Float arriving = strength(light.color) * light.falloff;
    all = all + arriving;
    blocked = blocked + arriving * (1.0F - light.visibility);
  });
  return blocked / max(all, 1e-20F);
}

Vec3 in_camera_axes(const Vec3& direction, const Camera& camera) {
  const auto along = [&](const Double3& axis) { return dot(direction, Vec3(to_float(axis))); };
  return {along(camera.right), along(camera.up), along(-camera.forward)};
}

}  // namespace

void paint_data_pass(const FramePlan& plan, std::span<const Surface> surfaces, const Float* visibility, Color* colors) {
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    const Surface& surface = surfaces[i];
    if (plan.pass == Pass::kAlbedo) {
      colors[i] = surface.albedo;
    } else if (plan.pass == Pass::kShadow) {
      colors[i] = Color(blocked_share(surface, Lighting(plan.rig, visibility + i * plan.rig.lights.size())));
    } else {
      const Vec3 normal =
          plan.pass == Pass::kNormal ? surface.normal : in_camera_axes(surface.normal, plan.frame.camera);
      colors[i] = 0.5F * normal + Color(0.5F);
    }
  }
}

void write_depth(const FramePlan& plan, Tile& tile) {
  const View& view = plan.camera.view;
  tile.for_each_block([&](int block, int /*x*/, int /*y*/) {
    const Float depth = view.orthographic ? -tile.nearness[block] : 1.0F / tile.nearness[block];
    if (plan.camera.shader_frame->raw_depth) {
      tile.ids[block] = select(tile.ids[block] == kNoTriangle, Int(0), bits_of(depth));
      return;
    }
    const Int level = nearest_int(saturate((view.far - depth) / (view.far - view.near)) * 65534.0F) + 1;
    const Int value = select(tile.ids[block] == kNoTriangle, Int(0), level);
    tile.ids[block] = shift_right<8>(value) | shift_left<8>(value & 255) | shift_left<24>(Int(255));
  });
  tile.copy_to_rows(tile.ids.data(), 1, first_pixel(plan, tile), plan.image.width());
}

}  // namespace celrast::CELRAST_ISA

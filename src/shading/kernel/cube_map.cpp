#include "shading/kernel/cube_map.h"

#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

// The built-in ones give linear light.

/// Brown ground, a white horizon and two blues.
Color sky(const Vec3& direction) {
  Color color = lerp(Float3{0.2F, 0.13F, 0.09F}, Float3{0.05F, 0.035F, 0.04F}, crisp_step(-0.25F, direction.y));
  color = lerp(color, Float3{1, 1, 1}, crisp_step(0.0F, direction.y));
  color = lerp(color, Float3{0.42F, 0.68F, 1}, crisp_step(0.2F, direction.y));
  return lerp(color, Float3{0.16F, 0.38F, 0.9F}, crisp_step(0.6F, direction.y));
}

/// A dark room with a lamp overhead and a tall window on either side.
Color studio(const Vec3& direction) {
  const Float lamp = crisp_step(0.88F, direction.y);
  const Float windows = crisp_step(0.0F, min(0.22F - abs(direction.z), 0.35F - abs(direction.y - 0.25F)));
  return Color(0.02F + 0.06F * crisp_step(0.0F, direction.y) + 0.92F * lamp + 0.6F * windows);
}

constexpr std::array<std::string_view, 2> kCubeMapNames{"sky", "studio"};
constexpr std::array kCubeMapFormulas{sky, studio};

/// A face, in the order +X, -X, +Y, -Y, +Z, -Z, and a point on it from its top-left corner, as OpenGL has them.
struct FacePoint {
  Int face;
  Float s;
  Float t;
};

FacePoint face_point(const Vec3& d) {
  const Mask on_x = (abs(d.x) >= abs(d.y)) & (abs(d.x) >= abs(d.z));
  const Mask on_y = (!on_x) & (abs(d.y) >= abs(d.z));
  const Float major = select(on_x, d.x, select(on_y, d.y, d.z));
  const Float s = select(on_x, -d.z / major, d.x / select(on_y, abs(major), major));
  const Float t = select(on_y, d.z / major, -d.y / abs(major));
  const Int axis = select(on_x, Int(0), select(on_y, Int(2), Int(4)));
  return {select(major < 0.0F, axis + 1, axis), saturate(0.5F + 0.5F * s), saturate(0.5F + 0.5F * t)};
}

/// From the direction's derivatives, since those of the coordinates leap at every seam.
Float mip_level(const Vec3& direction, float texels_per_radian) {
  const Vec3 across = ddx(direction) * texels_per_radian;
  const Vec3 down = ddy(direction) * texels_per_radian;
  return 0.5F * log2(max(max(dot(across, across), dot(down, down)), 1.0F));
}

Color sample_faces(std::span<const std::shared_ptr<const Texture>> faces, const Vec3& direction) {
  const FacePoint point = face_point(direction);
  Color color(0.0F);
  for (int face = 0; face < 6; ++face) {
    const Mask here = point.face == face;
    if (any(here)) {
      const Float level = mip_level(direction, static_cast<float>(faces[face]->width) / 2);
      color = select(here, sample_level(*faces[face], {point.s, 1.0F - point.t}, level).xyz, color);
    }
  }
  return color;
}

/// The second row is -X, +Z, +X, with +Y above +Z and -Y below it. -Z ends the row, or hangs upside down at the foot.
Color sample_cross(const Texture& cross, const Vec3& direction) {
  static constexpr std::array<float, 6> kColumns{2, 0, 1, 1, 1, 3};
  static constexpr std::array<float, 6> kRows{1, 1, 0, 2, 1, 1};
  const bool upright = cross.height > cross.width;
  const float columns = upright ? 3 : 4;
  const float side = static_cast<float>(cross.width) / columns;
  const FacePoint point = face_point(direction);
  // Lookups keep clear of the next cell, which may be blank.
  const Float level = min(mip_level(direction, side / 2), max(log2(side) - 3.0F, 0.0F));
  const Float margin = min(select(level > 0.0F, exp2(floor(level) + 1.0F), Float(0.5F)) / side, 0.5F);
  const Float s = clamp(point.s, margin, 1.0F - margin);
  const Float t = clamp(point.t, margin, 1.0F - margin);
  const Mask hangs = point.face == (upright ? 5 : -1);
  const Float x = select(hangs, 2.0F - s, gather(kColumns.data(), point.face) + s);
  const Float y = select(hangs, 4.0F - t, gather(kRows.data(), point.face) + t);
  return sample_level(cross, {x / columns, 1.0F - y / (7 - columns)}, level).xyz;
}

/// The middle of the picture is towards -Z.
Color sample_panorama(const Texture& panorama, const Vec3& d) {
  const Vec2 uv{0.5F + atan2_turns(d.x, -d.z), 0.5F + 2.0F * atan2_turns(d.y, sqrt(d.x * d.x + d.z * d.z))};
  return sample_level(panorama, uv, mip_level(d, static_cast<float>(panorama.height) * std::numbers::inv_pi_v<float>))
      .xyz;
}

}  // namespace

CubeMap::CubeMap(MaterialKeys& keys, std::string_view name, std::string_view help)
    : source_(keys.cube_map(name, kCubeMapNames, help)), space_(keys.color_space()) {}

Color CubeMap::at(const Vec3& direction) const {
  if (source_.built_in) {
    const Color light = saturate(kCubeMapFormulas[*source_.built_in](direction));
    return space_ == ColorSpace::kLinear ? light
                                         : Color(srgb_encode(light.x), srgb_encode(light.y), srgb_encode(light.z));
  }
  if (source_.pictures.size() == 6) {
    return sample_faces(source_.pictures, direction);
  }
  const Texture& picture = *source_.pictures.front();
  return 2 * picture.width > 3 * picture.height ? sample_panorama(picture, direction)
                                                : sample_cross(picture, direction);
}

}  // namespace celrast::CELRAST_ISA

// Where a pixel looks in a shadow map. The point is moved off the surface along the normal (Holbert's normal offset),
// and a little towards the light, so that the surface does not darken itself (shadow acne).
#pragma once

#include "raster/shadow/kernel/shadow_filter.h"
#include "raster/tile/kernel/interpolator.h"

namespace celrast::CELRAST_ISA {

/// From points relative to the camera to texels from the first one's centre, and the nearness.
class MapProjection {
 public:
  explicit MapProjection(const ShadowMap& map)
      : rows_(map.from_camera),
        last_x_(static_cast<float>(map.binned.view.width - 1)),
        last_y_(static_cast<float>(map.binned.view.height - 1)),
        orthographic_(map.binned.view.orthographic) {}

  Vec3 operator()(const Vec3& p) const {
    const Float depth = clip_coordinate(rows_[2], p.x, p.y, p.z);
    const Float nearness = orthographic_ ? -depth : 1.0F / depth;
    const Float scale = (orthographic_ ? 1.0F : nearness) * (1.0F / kSubpixels);
    return {clip_coordinate(rows_[0], p.x, p.y, p.z) * scale + last_x_ / 2,
            clip_coordinate(rows_[1], p.x, p.y, p.z) * scale + last_y_ / 2, nearness};
  }

  Mask holds(const Vec3& at) const { return (at.x >= 0.0F) & (at.x <= last_x_) & (at.y >= 0.0F) & (at.y <= last_y_); }

 private:
  ClipRows rows_;
  float last_x_;
  float last_y_;
  bool orthographic_;
};

inline Vec3 towards(const PlacedLight& light, const Vec3& position) {
  return light.type == LightType::kDirectional ? Vec3(light.backwards) : normalize(Vec3(light.position) - position);
}

/// What the lookups of one layer in one map share. Its sizes are in the world; in perspective, at a depth of 1.
struct LookupScales {
  /// The least normal offset, in pixels. Positions come from triangles that were snapped to the screen, so they are not
  /// exactly on the surface.
  static constexpr float kLeastOffset = 0.4F;
  /// Slanting light turns an offset into a longer shift of the shadow, and a floor's large triangles need less.
  static constexpr float kLeastFloorOffset = 0.2F;

  LookupScales(const ShadowMap& map, const View& camera, const Layer& layer)
      : texel(static_cast<float>(1 / map.binned.view.scale)),
        least_offset(static_cast<float>((map.fit.for_floors ? kLeastFloorOffset : kLeastOffset) / camera.scale)),
        orthographic_camera(camera.orthographic),
        flat(layer.plane.has_value()) {}

  float texel;
  float least_offset;
  bool orthographic_camera;
  bool flat;
};

/// The lookup points of one vector of pixels, relative to the camera.
class Origin {
 public:
  /// Whether the receiver's bulge or twist would make any difference, given N.L.
  static bool needs_curvature(Float facing) { return !all(facing >= kMostBulging); }

  /// Without `curved`, the receiver's bulge and twist are taken as 0.
  Origin(const LookupScales& scales, const ShadowMap& map, const PlacedLight& light, const Vec3& normal,
         const Receiver& receiver, bool curved)
      : surface(receiver.position), texel(scales.texel), normal_(normal), to_light_(towards(light, receiver.position)) {
    const Float facing = dot(normal, to_light_);
    if (curved) {
      surface += receiver.bulge * saturate((kMostBulging - facing) * 2.5F);
    }
    if (!map.binned.view.orthographic) {
      texel *= clip_coordinate(map.from_camera[2], surface.x, surface.y, surface.z);
    }
    off_surface_ = max(kNormalOffset * texel,
                       scales.orthographic_camera ? scales.least_offset : receiver.depth * scales.least_offset);
    twist_ = !curved ? 0.0F : (kTwistMargin * receiver.twist - off_surface_) * saturate((kGrazing - facing) * 10.0F);
  }

  Vec3 biased() const { return surface + normal_ * off_surface_ + to_light_ * (kLightOffset * texel); }

  /// On a saddle the facets rise above the surface that their normals describe, and throw teeth of shadow where the
  /// light grazes it.
  bool may_have_teeth() const { return any(twist_ > 0.0F); }

  /// The visibility if casters that are both close to the surface and close along the ray are taken for such facets,
  /// and ignored.
  [[gnu::noinline]] Float lit_past_teeth(const ShadowMap& map, ShadowPages& pages) const {
    const auto moved = [&](const Vec3& way) {
      return filtered(map, MapProjection(map)(biased() + way * max(twist_, 0.0F)), {}, pages);
    };
    const Float past_near = moved(to_light_ * kToothLength);
    const Mask tooth = (twist_ > 0.0F) & whole_quads(past_near > moved(Vec3(0.0F)) + 0.05F) & !is_hollow_ahead();
    return only(tooth, min(past_near, moved(normal_ * kToothHeight)));
  }

  Vec3 surface;
  Float texel;  ///< The size of a texel there, in the world.

 private:
  // In texels: how far a lookup is moved off the surface, which must clear the filter's reach; and towards the light.
  static constexpr float kNormalOffset = 2;
  static constexpr float kLightOffset = 0.5F;
  /// The N.L below which a lookup is moved out to the curved surface.
  static constexpr float kMostBulging = 0.7F;
  /// The N.L below which there are teeth.
  static constexpr float kGrazing = 0.3F;
  static constexpr float kTwistMargin = 1.5F;
  // The height and length of a tooth, in multiples of twist_.
  static constexpr float kToothHeight = 0.7F;
  static constexpr float kToothLength = 10;

  /// Whether the smooth surface itself curves up into the ray within a tooth's length. N.L then falls to 0 half way.
  Mask is_hollow_ahead() const {
    const Float facing = dot(normal_, to_light_);
    const Vec3 across = ddx(surface);
    const Vec3 down = ddy(surface);
    const Vec3 area = cross(across, down);
    const Vec3 gradient =
        (cross(down, area) * ddx(facing) + cross(area, across) * ddy(facing)) * (1.0F / dot(area, area));
    return facing + dot(gradient, to_light_) * (kToothLength / 2 * twist_) < 0.0F;
  }

  Vec3 normal_;
  Vec3 to_light_;
  Float off_surface_;
  Float twist_;  ///< How far a saddle's facets rise above the smooth surface, less the normal offset already applied.
};

}  // namespace celrast::CELRAST_ISA

// The lights as a shading model sees them.
#pragma once

#include "shading/kernel/surface.h"
#include "shading/light.h"

namespace celrast::CELRAST_ISA {

/// One light, at the pixels being shaded.
struct LightSample {
  Vec3 direction;  ///< Towards the light.
  Color color;
  Float falloff;     ///< With distance and cone: 1 for a directional light.
  Float visibility;  ///< 1 is lit and 0 is shadowed, with an edge one pixel wide.
  bool directional;

  Float attenuation() const { return falloff * visibility; }
};

/// 1 wherever the light reaches, however weakly, with an antialiased edge.
inline Float hard_shadow(const LightSample& light) {
  if (light.directional) {
    return light.visibility;
  }
  return smoothstep(0.0F, fwidth(light.falloff), light.falloff) * light.visibility;
}

/// The direction that `towards` is mirrored into.
inline Vec3 mirrored(const Vec3& towards, const Vec3& normal) {
  return normal * (2.0F * dot(normal, towards)) - towards;
}

/// The lights, the ambient light and the shadows at one vector of pixels.
class Lighting {
 public:
  /// `visibility` has an entry for each light.
  Lighting(const LightRig& rig, const Float* visibility) : rig_(rig), visibility_(visibility) {}

  const LightRig& rig() const { return rig_; }

  /// The ambient light on a surface that faces this way.
  Color ambient(const Vec3& normal) const {
    return lerp(rig_.environment.ground, rig_.environment.sky, 0.5F + 0.5F * normal.y);
  }

  /// Calls `visit(light)` for each light that reaches any of the pixels. It must add nothing where the falloff is 0.
  template <class Visit>
  void for_each(const Surface& surface, const Visit& visit) const {
    for (std::size_t i = 0; i < rig_.lights.size(); ++i) {
      const PlacedLight& light = rig_.lights[i];
      LightSample sample{light.backwards, light.color, 1.0F, visibility_[i], light.type == LightType::kDirectional};
      if (sample.directional || reaches(light, surface.position, sample)) {
        visit(sample);
      }
    }
  }

 private:
  static bool reaches(const PlacedLight& light, const Vec3& position, LightSample& sample) {
    const Vec3 offset = Vec3(light.position) - position;
    const Float z = dot(offset, offset) * light.inverse_range_squared;
    if (!any(z < 1.0F)) {
      return false;
    }
    sample.direction = normalize(offset);
    sample.falloff = saturate((1.0F - z) * (1 / 0.36F));  // Unity's curve, with the division below.
    if (light.type == LightType::kSpot) {
      sample.falloff *= smoothstep(light.cos_outer, light.cos_inner, dot(sample.direction, light.backwards));
      if (!any(sample.falloff > 0.0F)) {
        return false;
      }
    }
    sample.falloff = sample.falloff / (1.0F + 25.0F * min(z, 1.0F));
    return true;
  }

  const LightRig& rig_;
  const Float* visibility_;
};

}  // namespace celrast::CELRAST_ISA

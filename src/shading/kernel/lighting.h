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
  return soft_step(0.0F, 1.0F, light.falloff) * light.visibility;
}

/// The direction that `towards` is mirrored into.
inline Vec3 mirrored(const Vec3& towards, const Vec3& normal) {
  return normal * (2.0F * dot(normal, towards)) - towards;
}

inline LightSample sample_of_sun(const PlacedLight& light, Float visibility) {
  return {light.backwards, light.color, 1.0F, visibility, true};
}

/// A point or spot light where it arrives.
struct Beam {
  Vec3 direction;
  Float falloff;
};

inline Beam beam_at(const PlacedLight& lamp, const Vec3& position) {
  const Vec3 offset = Vec3(lamp.position) - position;
  const Float squared = dot(offset, offset);
  const Float z = squared * lamp.inverse_range_squared;
  Beam beam{offset * (1.0F / sqrt(max(squared, 1e-36F))),
            saturate((1.0F - z) * (1 / 0.36F)) / (1.0F + 25.0F * z)};  // Unity's curve.
  if (lamp.type == LightType::kSpot) {
    beam.falloff *= smoothstep(lamp.cos_outer, lamp.cos_inner, dot(beam.direction, lamp.backwards));
  }
  return beam;
}

inline LightSample sample_of_lamp(const PlacedLight& lamp, const Beam& beam, Float visibility) {
  return {beam.direction, lamp.color, beam.falloff, visibility, false};
}

/// The lights, the ambient light and the shadows at one vector of pixels.
class Lighting {
 public:
  /// `visibility` has an entry for each light.
  Lighting(const LightRig& rig, const Float* visibility) : rig_(rig), visibility_(visibility) {}

  /// The ambient light on a surface that faces this way.
  Color ambient(const Vec3& normal) const { return Color(rig_.level_ambient) + Color(rig_.ambient_per_y) * normal.y; }

  /// Calls `visit(light)` for each light that reaches any of the pixels. It must add nothing where the falloff is 0.
  template <class Visit>
  void for_each(const Surface& surface, const Visit& visit) const {
    for (std::size_t i = 0; i < rig_.lights.size(); ++i) {
      const PlacedLight& light = rig_.lights[i];
      if (light.type == LightType::kDirectional) {
        visit(sample_of_sun(light, visibility_[i]));
      } else if (const Beam beam = beam_at(light, surface.position); any(beam.falloff > 0.0F)) {
        visit(sample_of_lamp(light, beam, visibility_[i]));
      }
    }
  }

 private:
  const LightRig& rig_;
  const Float* visibility_;
};

}  // namespace celrast::CELRAST_ISA

// A face shadow map, often called a face SDF: an artist's drawings of the shade on a face, for each angle of the light
// round the head, merged into one picture. A texel's red is the angle at which it falls into shade, from 0 (light from
// the front) to 1 (from behind), for light that goes round by the figure's left. For the right, the picture is
// mirrored.
#pragma once

#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {

class FaceShadow {
 public:
  /// `map` may be absent, and facing() must then not be called.
  FaceShadow(const Map& map, const Surface& surface) : surface_(surface) {
    if (map) {
      const Vec2 uv = place(map.placement, surface.uv);
      from_left_ = sample(*map.texture, uv, map.placement.filter).xyz.x;
      from_right_ = sample(*map.texture, {1.0F - uv.x, uv.y}, map.placement.filter).xyz.x;
    }
  }

  /// What stands in for N·L: 0 at the edge of the shade, and 1 when the light is a quarter turn short of that.
  Float facing(const Vec3& to_light) const {
    const Float left = dot(to_light, Vec3(surface_.head_left));
    const Float half_turns = 2.0F * atan2_turns(abs(left), dot(to_light, Vec3(surface_.head_forward)));
    return min(2.0F * (select(left < 0.0F, from_right_, from_left_) - half_turns), 1.0F);
  }

 private:
  const Surface& surface_;
  Float from_left_ = 0.0F;
  Float from_right_ = 0.0F;
};

}  // namespace celrast::CELRAST_ISA

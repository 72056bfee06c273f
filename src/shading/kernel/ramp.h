// A gradient: a picture's middle row, or a list of stops.
#pragma once

#include "shading/kernel/sampler.h"
#include "shading/keys.h"

namespace celrast::CELRAST_ISA {

inline bool is_given(const RampSource& ramp) { return ramp.picture || !ramp.stops.empty(); }

/// The colour at x, from 0 to 1. Each stop holds up to the next, and the first also holds before its position.
inline Color look_up(const RampSource& ramp, Float x) {
  if (ramp.picture) {
    return sample_level(*ramp.picture, {x, 0.5F}, 0.0F).xyz;
  }
  Color color = ramp.stops.front().color;
  for (std::size_t i = 1; i < ramp.stops.size(); ++i) {
    color += Color(ramp.stops[i].color - ramp.stops[i - 1].color) * crisp_step(ramp.stops[i].position, x);
  }
  return color;
}

}  // namespace celrast::CELRAST_ISA

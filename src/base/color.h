#pragma once

#include "base/portable_math.h"
#include "base/vector.h"

namespace celrast {

/// The space in which light is added and samples are averaged.
enum class ColorSpace { kLinear, kGamma };

/// A colour as a picker shows it, in the working space.
inline Float3 to_working_space(const Double3& picked, ColorSpace space) {
  if (space == ColorSpace::kGamma) {
    return to_float(picked);
  }
  return to_float({portable::srgb_decode(picked.x), portable::srgb_decode(picked.y), portable::srgb_decode(picked.z)});
}

}  // namespace celrast

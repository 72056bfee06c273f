#pragma once

#include "base/vector.h"

namespace celrast {

enum class LightType { kDirectional, kPoint, kSpot };

struct Light {
  LightType type = LightType::kDirectional;
  Double3 direction{0, -1, 0};  ///< The way it travels; unit length.
  Double3 position;
  Float3 color{1, 1, 1};  ///< In the working space, times the intensity.
  double range = 10;
  double angle = 45;  ///< The full cone, in degrees.
  double inner_angle = 36;
  bool shadows = true;
  int shadow_resolution = 0;  ///< 0 fits it to the picture.
};

/// Ambient light, in the working space.
struct Environment {
  Float3 sky;
  Float3 ground;
};

}  // namespace celrast

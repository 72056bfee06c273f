#pragma once

#include <span>
#include <vector>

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

/// A light in the terms that shading needs.
struct PlacedLight {
  LightType type = LightType::kDirectional;
  Float3 backwards;  ///< Against the way it travels.
  Float3 position;   ///< From the camera.
  Float3 color;
  float inverse_range_squared = 0;
  float cos_outer = 0;
  float cos_inner = 0;
};

/// All the light in a frame.
struct LightRig {
  LightRig(std::span<const Light> scene_lights, const Environment& ambient, const Double3& camera_position);

  /// Whether any is a point or spot light.
  bool has_lamps() const;

  std::vector<PlacedLight> lights;
  /// The ambient light is the first, plus the second times the normal's y.
  Float3 level_ambient;
  Float3 ambient_per_y;
};

}  // namespace celrast

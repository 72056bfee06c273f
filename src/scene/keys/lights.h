#pragma once

#include <array>
#include <optional>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/keys/keys.h"

namespace celrast {

/// A light that may still be waiting for the camera.
struct SceneLight {
  Light light;
  std::optional<std::array<double, 2>> from_camera;  ///< Degrees to its right, and above it.
};

/// That of the default light, which together with the default ambient light takes white to white.
double key_light_intensity(ColorSpace space);

SceneLight read_light(Keys& keys, ColorSpace space);

/// `list` is the scene's `lights`, or null.
std::vector<SceneLight> read_lights(const Value* list, ColorSpace space, Problems& problems);

Light aim_light(const SceneLight& light, const Camera& camera);

}  // namespace celrast

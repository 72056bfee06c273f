// The top level of a scene, and its small tables.
#pragma once

#include "raster/frame/frame.h"
#include "scene/keys/keys.h"

namespace celrast {

/// Each is null if the scene leaves it out.
struct Sections {
  const Value* image = nullptr;
  const Value* camera = nullptr;
  const Value* environment = nullptr;
  const Value* ink = nullptr;
  const Value* ground = nullptr;
  const Value* pixel_art = nullptr;
  const Value* lights = nullptr;
  const Value* materials = nullptr;
  const Value* objects = nullptr;
  const Value* effects = nullptr;
};

inline constexpr Double3 kDefaultAmbient{0.4, 0.4, 0.4};

Sections read_sections(Keys& keys);

/// A frame with nothing in it.
Frame read_image(Keys& keys);

Environment read_environment(Keys& keys, ColorSpace space);

Ink read_ink(Keys& keys, ColorSpace space);

}  // namespace celrast

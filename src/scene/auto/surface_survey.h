// Measures a model's materials: their alpha, and whether their textures are pixel art.
#pragma once

#include <string>
#include <vector>
#include "assets/animation/pose.h"
#include "base/value.h"

namespace celrast {

/// What the texels and vertices that a material's triangles use say about it.
struct SurfaceSurvey {
  std::string name;
  Value keys;  ///< The material's own.
  bool textured = false;
  bool nearest = false;  ///< Whether the file asks for that filter.
  bool used = false;
  bool has_alpha = false;    ///< Whether any of its alpha is below 1.
  bool has_holes = false;    ///< Whether its triangles show clear texels.
  bool translucent = false;  ///< Whether it is partly clear in more than the soft rims of holes.
  bool pixel_art = false;    ///< Whether its texels are meant to be seen as squares.
};

/// One for each of the model's materials.
std::vector<SurfaceSurvey> survey_surfaces(const PosedModel& model, const ModelInfo& info);

}  // namespace celrast

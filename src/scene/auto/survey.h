// What `auto` measures of a model before it guesses. A model keeps the answers, so a series measures once.
#pragma once

#include <memory>
#include <string>
#include <vector>
#include "scene/auto/surface_survey.h"
#include "scene/build/scene_object.h"

namespace celrast {

/// Where a model is and which way up, which is all that the hint needs.
struct Placement {
  Box box;               ///< Round the subject.
  bool cropped = false;  ///< Whether the model reaches far beyond that box.
  bool z_up = false;
};

struct Survey {
  Placement placement;
  std::vector<SurfaceSurvey> surfaces;
  bool machined = false;
  bool has_decals = false;
};

/// Of the rest pose, so that every picture of a series gets the same guesses. Throws Error.
std::shared_ptr<const Survey> survey_of(const ObjectKeys& keys);

/// What `auto` would change greatly in the picture of this object alone, as advice; or nothing. It is quick.
std::string hint_for(const SceneObject& object);

}  // namespace celrast

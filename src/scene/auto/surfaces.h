// Guesses about a model's materials: their colours, filters and alpha.
#pragma once

#include <vector>

#include "scene/auto/guesses.h"
#include "scene/auto/surface_survey.h"

namespace celrast {

/// Sets keys under the object's `styles`. Returns whether there are edges inside textures, those of pixel art or of
/// cut-outs, which only supersampling can smooth further.
bool guess_surfaces(const GuessedObject& object, const std::vector<SurfaceSurvey>& surveys, Guesses& guesses);

}  // namespace celrast

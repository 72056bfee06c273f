#pragma once

#include "scene/auto/guesses.h"

namespace celrast {

/// Guesses the stance, the view, the light and the face's shadows of a humanoid. Any other model is left alone.
void guess_humanoid(const GuessedObject& object, Guesses& guesses);

}  // namespace celrast

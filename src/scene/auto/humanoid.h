#pragma once

#include "scene/auto/guesses.h"

namespace celrast {

/// Guesses the stance, the view, the light and the face's shadows of a humanoid. Any other model is left alone.
/// It also chooses a lens and a shape of picture that suit the figure, except for `pixel_art`, which has its own.
void guess_humanoid(const GuessedObject& object, bool pixel_art, Guesses& guesses);

}  // namespace celrast

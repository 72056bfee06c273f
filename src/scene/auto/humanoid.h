#pragma once

#include "scene/auto/guesses.h"

namespace celrast {

/// Guesses the stance, the view, the light and the face's shadows of a humanoid. Any other model is left alone.
/// The picture gets a shape that suits the figure if `may_resize`.
void guess_humanoid(const GuessedObject& object, bool may_resize, Guesses& guesses);

}  // namespace celrast

// The part of a model that a picture is of, without the specks far from it and the planes that can hardly be seen.
#pragma once

#include <optional>

#include "assets/animation/pose.h"

namespace celrast {

/// A box round the subject, in the model's space. Nothing if the whole model would be framed much the same.
std::optional<Box> find_main_bounds(const PosedModel& model);

}  // namespace celrast

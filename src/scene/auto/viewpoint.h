// Where the camera stands.
#pragma once

#include <functional>

#include "base/vector.h"
#include "celrast/image.h"

namespace celrast {

/// Higher for what lies flat, whose top is all that there is to see. `size` is that of its box, with +Y up.
double elevation_for(const Double3& size, bool machined);

/// An azimuth that shows the front and the longer side, unless the view from another corner shows much more: the model
/// has its back or a blank side to the camera. `draw` gives a small picture from an azimuth, on a transparent
/// background.
double most_telling_azimuth(const Double3& size, const std::function<Image(double azimuth)>& draw);

}  // namespace celrast

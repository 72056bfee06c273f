// The turns of objects and cameras. They are built as matrices and not from quaternions, so that a quarter turn is
// exact.
#pragma once

#include "base/vector.h"

namespace celrast {

/// A turn about a unit axis, counter-clockwise as seen from its tip.
Affine rotation(const Double3& axis, double degrees);

/// Degrees about X, then about the fixed Y, then about the fixed Z.
Affine rotation_xyz(const Double3& degrees);

}  // namespace celrast

// The part of transforms.h that shows no Eigen type, for code that need not wait for Eigen's headers to compile.
#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// No turn for a quaternion of no length.
Rotation normalized(const Rotation& rotation);

/// From the 16 numbers of a 4×4 matrix, column by column.
Affine from_matrix(const float* numbers);
Affine from_matrix(const double* numbers);

/// The identity for a transform that has no inverse.
Affine inverse(const Affine& m);

/// Scales, then turns, then moves.
Affine to_affine(const NodeState& state);

/// Sets the translation, rotation and scale that give `m`, but for its shear.
void decompose(const Affine& m, NodeState& state);

/// The mean length of a transform's axes.
inline double scale_of(const Affine& m) { return (length(m.x) + length(m.y) + length(m.z)) / 3; }

}  // namespace celrast

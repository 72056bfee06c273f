// Rotations and transforms, on Eigen. The model's data keeps plain types, so that only this kind of code pays for
// Eigen's headers.
//
// Eigen's AngleAxis, slerp(), FromTwoVectors() and eulerAngles() call the C library, whose last bit differs between
// machines. Use the functions here in their place.
#pragma once

#include <Eigen/Geometry>

#include "assets/animation/skeleton/plain_transforms.h"

namespace celrast {

using Vector = Eigen::Vector3d;
using Quaternion = Eigen::Quaterniond;

inline Vector to_eigen(const Double3& v) { return {v.x, v.y, v.z}; }
inline Double3 from_eigen(const Vector& v) { return {v.x(), v.y(), v.z()}; }

inline Quaternion to_eigen(const Rotation& q) { return {q[3], q[0], q[1], q[2]}; }
inline Rotation from_eigen(const Quaternion& q) { return {q.x(), q.y(), q.z(), q.w()}; }

Eigen::AffineCompact3d to_eigen(const Affine& m);
Affine from_eigen(const Eigen::AffineCompact3d& m);
Affine from_columns(const Eigen::Matrix3d& m, const Double3& origin = {});

inline Double3 operator*(const Quaternion& q, const Double3& v) { return from_eigen(Vector(q * to_eigen(v))); }

/// About a unit axis, counter-clockwise as seen from its tip.
Quaternion turn(const Double3& axis, double degrees);

/// Degrees about X, then about the fixed Y, then about the fixed Z.
Quaternion turn_xyz(const Double3& degrees);

/// The least turn that takes one direction to another. They may have any length; no turn if either has none.
Quaternion shortest_turn(const Double3& from, const Double3& to);

/// The steady turn from `a` at 0 to `b` at 1, the short way round. Both have unit length.
Quaternion slerp(const Quaternion& a, const Quaternion& b, double t);

/// From 0 to 180.
double degrees_between(const Double3& a, const Double3& b);

/// The turn that is left of a transform without its scale and shear. A mirror is taken to be in X.
Quaternion rotation_of(const Affine& m);

Affine to_affine(const Quaternion& rotation);

}  // namespace celrast

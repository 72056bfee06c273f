#include "assets/animation/skeleton/rotation_matrix.h"

#include "assets/animation/skeleton/transforms.h"
#include "base/portable_math.h"

namespace celrast {
namespace {

/// Rodrigues' formula. Eigen::AngleAxis would call the C library, and add the terms in another order.
Eigen::Matrix3d rotation_matrix(const Vector& axis, double degrees) {
  const Eigen::Matrix3d along = axis * axis.transpose();
  Eigen::Matrix3d across;
  across << 0, -axis.z(), axis.y(), axis.z(), 0, -axis.x(), -axis.y(), axis.x(), 0;
  return along + (Eigen::Matrix3d::Identity() - along) * portable::cos_degrees(degrees) +
         across * portable::sin_degrees(degrees);
}

}  // namespace

Affine rotation(const Double3& axis, double degrees) { return from_columns(rotation_matrix(to_eigen(axis), degrees)); }

Affine rotation_xyz(const Double3& degrees) {
  return from_columns(rotation_matrix(Vector::UnitZ(), degrees.z) * rotation_matrix(Vector::UnitY(), degrees.y) *
                      rotation_matrix(Vector::UnitX(), degrees.x));
}

}  // namespace celrast

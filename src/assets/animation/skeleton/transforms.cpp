#include "assets/animation/skeleton/transforms.h"

#include "base/portable_math.h"

namespace celrast {
namespace {

/// Summed from left to right. Eigen's dot() and norm() sum in pairs, which rounds differently from release 1.0.
double ordered_dot(const Quaternion& a, const Quaternion& b) {
  const Eigen::Vector4d products = a.coeffs().cwiseProduct(b.coeffs());
  return products[0] + products[1] + products[2] + products[3];
}

}  // namespace

Affine from_columns(const Eigen::Matrix3d& m, const Double3& origin) {
  return {{m(0, 0), m(1, 0), m(2, 0)}, {m(0, 1), m(1, 1), m(2, 1)}, {m(0, 2), m(1, 2), m(2, 2)}, origin};
}

Eigen::AffineCompact3d to_eigen(const Affine& m) {
  Eigen::AffineCompact3d result;
  int column = 0;
  for (const Double3& v : {m.x, m.y, m.z, m.origin}) {
    result.matrix().col(column++) = to_eigen(v);
  }
  return result;
}

Affine from_eigen(const Eigen::AffineCompact3d& m) { return from_columns(m.linear(), {m(0, 3), m(1, 3), m(2, 3)}); }

Affine from_matrix(const float* numbers) {
  const Eigen::Matrix4d matrix = Eigen::Map<const Eigen::Matrix4f>(numbers).cast<double>();
  return from_matrix(matrix.data());
}

Affine from_matrix(const double* numbers) {
  const Eigen::Map<const Eigen::Matrix4d> matrix(numbers);
  return from_columns(matrix.topLeftCorner<3, 3>(), {matrix(0, 3), matrix(1, 3), matrix(2, 3)});
}

Rotation normalized(const Rotation& rotation) {
  Quaternion q = to_eigen(rotation);
  const double size = std::sqrt(ordered_dot(q, q));
  if (size == 0) {
    return {0, 0, 0, 1};
  }
  q.coeffs() /= size;
  return from_eigen(q);
}

Quaternion turn(const Double3& axis, double degrees) {
  const Double3 v = axis * portable::sin_degrees(degrees / 2);
  return {portable::cos_degrees(degrees / 2), v.x, v.y, v.z};
}

Quaternion turn_xyz(const Double3& degrees) {
  return turn({0, 0, 1}, degrees.z) * turn({0, 1, 0}, degrees.y) * turn({1, 0, 0}, degrees.x);
}

Quaternion shortest_turn(const Double3& from, const Double3& to) {
  const double lengths = std::sqrt(dot(from, from) * dot(to, to));
  if (!(lengths > 0 && std::isfinite(lengths))) {
    return Quaternion::Identity();
  }
  // (1 + cos, sin × axis) is the quaternion of the half angle, up to its length.
  const double w = 1 + dot(from, to) / lengths;
  if (w < 1e-12) {
    return turn(from_eigen(Vector(to_eigen(from).unitOrthogonal())), 180);
  }
  const Double3 v = cross(from, to) * (1 / lengths);
  return Quaternion(w, v.x, v.y, v.z).normalized();
}

Quaternion slerp(const Quaternion& a, const Quaternion& b, double t) {
  const double alike = ordered_dot(a, b);
  const double cosine = std::min(std::abs(alike), 1.0);
  const double sine = std::sqrt(1 - cosine * cosine);
  double from = 1 - t;
  double to = t;
  if (sine > 1e-6) {
    const double angle = portable::atan2_degrees(sine, cosine);
    from = portable::sin_degrees(from * angle) / sine;
    to = portable::sin_degrees(to * angle) / sine;
  }
  return Quaternion(Eigen::Vector4d(from * a.coeffs() + (alike < 0 ? -to : to) * b.coeffs()));
}

double degrees_between(const Double3& a, const Double3& b) {
  return portable::atan2_degrees(length(cross(a, b)), dot(a, b));
}

Quaternion rotation_of(const Affine& m) {
  // Y is kept exactly, because most skeletons lay their bones along it.
  const Double3 y = normalize(m.y);
  const Double3 x = normalize(cross(y, m.z));
  if (!(dot(x, x) > 0.5)) {
    return Quaternion::Identity();
  }
  return Quaternion(Eigen::Matrix3d(to_eigen(Affine{x, y, cross(x, y), {}}).linear())).normalized();
}

Affine inverse(const Affine& m) {
  return std::isnormal(m.determinant()) ? from_eigen(to_eigen(m).inverse(Eigen::Affine)) : Affine{};
}

Affine to_affine(const NodeState& state) {
  const Eigen::Matrix3d turned = to_eigen(state.rotation).toRotationMatrix() * to_eigen(state.scale).asDiagonal();
  return from_columns(to_eigen(state.outer_scale).asDiagonal() * turned, state.translation);
}

Affine to_affine(const Quaternion& rotation) { return from_columns(rotation.toRotationMatrix(), {}); }

void decompose(const Affine& m, NodeState& state) {
  state.translation = m.origin;
  state.outer_scale = {1, 1, 1};
  state.rotation = from_eigen(rotation_of(m));
  state.scale = {m.determinant() < 0 ? -length(m.x) : length(m.x), length(m.y), length(m.z)};
}

}  // namespace celrast

// Plain vectors that every layer can hold, including the code compiled per instruction set, where Eigen must not go.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace celrast {

struct Float2 {
  float x = 0;
  float y = 0;
  friend bool operator==(const Float2&, const Float2&) = default;
};

/// One 128-bit load.
struct alignas(16) Float4 {
  float x = 0;
  float y = 0;
  float z = 0;
  float w = 0;
  friend bool operator==(const Float4&, const Float4&) = default;
};

template <class T>
struct Vector3 {
  T x = 0;
  T y = 0;
  T z = 0;

  friend bool operator==(const Vector3&, const Vector3&) = default;
  friend Vector3 operator+(const Vector3& a, const Vector3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vector3 operator-(const Vector3& a, const Vector3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vector3 operator-(const Vector3& a) { return {-a.x, -a.y, -a.z}; }
  friend Vector3 operator*(const Vector3& a, T b) { return {a.x * b, a.y * b, a.z * b}; }
  friend T dot(const Vector3& a, const Vector3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend Vector3 cross(const Vector3& a, const Vector3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  friend T length(const Vector3& a) { return std::sqrt(dot(a, a)); }
  /// A zero vector stays zero.
  friend Vector3 normalize(const Vector3& a) {
    const T size = length(a);
    return size > 0 ? Vector3{a.x / size, a.y / size, a.z / size} : a;
  }
};

using Float3 = Vector3<float>;
using Double3 = Vector3<double>;

inline Float3 xyz(const Float4& v) { return {v.x, v.y, v.z}; }
inline Double3 to_double(const Float3& v) { return {v.x, v.y, v.z}; }
inline Float3 to_float(const Double3& v) {
  return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
}

/// A linear map, given by where it sends the three axes, followed by a move.
struct Affine {
  Double3 x{1, 0, 0};
  Double3 y{0, 1, 0};
  Double3 z{0, 0, 1};
  Double3 origin;

  Double3 vector(const Double3& v) const { return x * v.x + y * v.y + z * v.z; }
  Double3 point(const Double3& p) const { return vector(p) + origin; }
  double determinant() const { return dot(x, cross(y, z)); }
  /// The inverse transpose up to a positive factor, which exists even where one axis is scaled to nothing.
  Affine for_normals() const {
    const double sign = determinant() < 0 ? -1 : 1;
    return {cross(y, z) * sign, cross(z, x) * sign, cross(x, y) * sign, {}};
  }
  /// `b`, then `a`.
  friend Affine operator*(const Affine& a, const Affine& b) {
    return {a.vector(b.x), a.vector(b.y), a.vector(b.z), a.point(b.origin)};
  }
};

/// The points with dot(normal, p) + offset >= 0.
struct HalfSpace {
  Double3 normal;
  double offset = 0;

  double distance(const Double3& p) const { return dot(normal, p) + offset; }
};

/// An axis-aligned box; empty until a point is added.
struct Box {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();
  Double3 low{kInfinity, kInfinity, kInfinity};
  Double3 high{-kInfinity, -kInfinity, -kInfinity};

  bool empty() const { return !(low.x <= high.x); }
  void add(const Double3& p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  void add(const Box& other) {
    if (!other.empty()) {
      add(other.low);
      add(other.high);
    }
  }
  Double3 center() const { return (low + high) * 0.5; }
  /// The widest gap between the two along an axis. 0 or less if they meet.
  double gap_to(const Box& other) const {
    const Double3 above = low - other.high;
    const Double3 below = other.low - high;
    return std::max({above.x, above.y, above.z, below.x, below.y, below.z});
  }
  /// Bits 0, 1 and 2 of a corner's number choose the high side in x, y and z.
  std::array<Double3, 8> corners() const {
    std::array<Double3, 8> result;
    for (unsigned i = 0; i < 8; ++i) {
      result[i] = {(i & 1U) != 0 ? high.x : low.x, (i & 2U) != 0 ? high.y : low.y, (i & 4U) != 0 ? high.z : low.z};
    }
    return result;
  }
};

}  // namespace celrast

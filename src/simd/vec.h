// Vectors and colours with a value in each lane, as a shading language has them.
#pragma once

#include "base/vector.h"
#include "simd/quad.h"

namespace celrast::CELRAST_ISA {

struct Vec2 {
  Float x;
  Float y;
};

struct Vec3 {
  Float x;
  Float y;
  Float z;

  Vec3() = default;
  Vec3(Float first, Float second, Float third) : x(first), y(second), z(third) {}
  Vec3(const Float3& v) : x(v.x), y(v.y), z(v.z) {}
  explicit Vec3(Float all) : x(all), y(all), z(all) {}
};

/// x, y and z are red, green and blue.
using Color = Vec3;

struct Vec4 {
  Vec3 xyz;
  Float w;
};

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 operator*(const Vec3& a, const Vec3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
inline Vec3 operator*(const Vec3& a, Float b) { return {a.x * b, a.y * b, a.z * b}; }
inline Vec3 operator*(Float a, const Vec3& b) { return b * a; }
inline Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
inline Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }
inline Vec3& operator*=(Vec3& a, const Vec3& b) { return a = a * b; }

inline Float dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
/// A zero vector stays zero.
inline Vec3 normalize(const Vec3& a) { return a * (1.0F / sqrt(max(dot(a, a), 1e-36F))); }

inline Vec3 select(Mask mask, const Vec3& yes, const Vec3& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}
inline Vec3 only(Mask mask, const Vec3& a) { return {only(mask, a.x), only(mask, a.y), only(mask, a.z)}; }
inline Vec3 min(const Vec3& a, const Vec3& b) { return {min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)}; }
inline Vec3 max(const Vec3& a, const Vec3& b) { return {max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)}; }
inline Float max_component(const Vec3& a) { return max(max(a.x, a.y), a.z); }
inline Vec3 ddx(const Vec3& a) { return {ddx(a.x), ddx(a.y), ddx(a.z)}; }
inline Vec3 ddy(const Vec3& a) { return {ddy(a.x), ddy(a.y), ddy(a.z)}; }

/// Lane i is points[index(i)].
template <class Index>
Vec3 load_points(const Float4* points, const Index& index) {
  const std::array<Float, 4> columns = load_records([&](int lane) { return points + index(lane); });
  return {columns[0], columns[1], columns[2]};
}

}  // namespace celrast::CELRAST_ISA

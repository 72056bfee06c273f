// Perspective-correct interpolation over the triangles under a vector of pixels: one triangle for all of it, or one for
// each quad. Screen-space barycentric weights are scaled by each corner's 1/z and divided by the pixel's (Heckbert and
// Moreton, "Interpolation for Polygon Texture Mapping and Shading").
#pragma once

#include "raster/tile/kernel/tile.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA {

/// A vertex attribute, with its four components in the four lanes of each quad: its value at the first corner, and the
/// differences from there to the other two.
struct Attribute {
  Float first;
  Float to_b;
  Float to_c;
};

/// A place on the triangles.
struct Point {
  Float b;  ///< The weights of the source's second and third vertices.
  Float c;
  Float nearness;
  Float depth;

  template <int kComponent>
  Float of(const Attribute& attribute) const {
    return spread<kComponent>(attribute.first) +
           (b * spread<kComponent>(attribute.to_b) + c * spread<kComponent>(attribute.to_c));
  }
  Vec3 xyz(const Attribute& attribute) const { return {of<0>(attribute), of<1>(attribute), of<2>(attribute)}; }
};

/// The 16 bytes at `address(quad)` in each quad. If kCount is 1, all quads take the first's.
template <int kCount, class Address>
Float fetch_quads(const Address& address) {
  return kCount == 1 ? load_repeated(address(0)) : Float(load_quads(address));
}

/// The triangles in their mesh. kCount is 1 or kQuads.
template <int kCount>
class Vertices {
 public:
  Vertices() = default;
  Vertices(const Mesh& mesh, const Patch* patches) {
    for (int quad = 0; quad < kCount; ++quad) {
      indices_[quad] = &mesh.indices[std::size_t{3} * patches[quad].triangle->source];
    }
  }

  /// A value that is the same at all three corners, from a list by vertex.
  template <class Record>
  Float of_first_corner(const Record* records, Float4 Record::*member) const {
    return fetch_quads<kCount>([&](int quad) { return &(records[indices_[quad][0]].*member); });
  }

  /// `convert` is applied at each vertex.
  template <class Convert = std::identity>
  Attribute attribute(const std::vector<Float4>& values, const Convert& convert = {}) const {
    const auto corner = [&](int which) -> Float {
      return convert(fetch_quads<kCount>([&](int quad) { return &values[indices_[quad][which]]; }));
    };
    const Float first = corner(0);
    return {first, corner(1) - first, corner(2) - first};
  }

 private:
  std::array<const std::uint32_t*, kCount> indices_;
};

/// The triangles on the screen. kCount is 1 or kQuads, and both give the same bits.
template <int kCount>
class Corners {
 public:
  explicit Corners(const Patch* patches) : patches_(patches) {
    const Float a = fetch([&](int quad) { return &patches[quad].triangle->a; });
    const Float b = fetch([&](int quad) { return &patches[quad].triangle->b; });
    const Float c = fetch([&](int quad) { return &patches[quad].triangle->c; });
    origin_x_ = bits_of(spread<0>(a)) - kSubpixels / 2;
    origin_y_ = bits_of(spread<1>(a)) - kSubpixels / 2;
    edge_b_ = to_floats(bits_of(b) - bits_of(a)) * spread<3>(a);
    edge_c_ = to_floats(bits_of(c) - bits_of(a)) * spread<3>(a);
    nearness_ = {spread<2>(a), spread<2>(b), spread<2>(c)};
    flags_ = bits_of(spread<3>(c));
  }

  /// -1 on a back face, else 1.
  Float side() const { return from_bits(shift_left<31>(flags_ & Triangle::kBack) | bits_of(1.0F)); }
  Float farthest() const { return min(min(nearness_[0], nearness_[1]), nearness_[2]); }
  Float nearest() const { return max(max(nearness_[0], nearness_[1]), nearness_[2]); }

  /// Where the centres of pixels lie on the triangles' planes, which may be outside the triangles. kWithin clamps the
  /// weights, so that the point is inside.
  template <bool kWithin = false>
  Point locate(const Pixels& pixels, bool orthographic) const {
    const Float dx = to_floats(shift_left<kSubpixelBits>(pixels.x) - origin_x_);
    const Float dy = to_floats(shift_left<kSubpixelBits>(pixels.y) - origin_y_);
    Point point;
    point.b = dx * spread<1>(edge_c_) - dy * spread<0>(edge_c_);
    point.c = dy * spread<0>(edge_b_) - dx * spread<1>(edge_b_);
    if constexpr (kWithin) {
      point.b = saturate(point.b);
      point.c = clamp(point.c, 0.0F, 1.0F - point.b);
    }
    point.nearness = nearness_[0] + (point.b * (nearness_[1] - nearness_[0]) + point.c * (nearness_[2] - nearness_[0]));
    if (orthographic) {
      point.depth = -point.nearness;
    } else {
      // A pixel on the horizon still gets finite weights, so an attribute that does not vary keeps its value.
      point.depth = 1.0F / (point.nearness + nearness_[0] * 0x1p-40F);
      point.b = point.b * nearness_[1] * point.depth;
      point.c = point.c * nearness_[2] * point.depth;
    }
    if (const Mask is_piece = (flags_ & Triangle::kPiece) > 0; any(is_piece)) {
      const Float b = in_source(point, &Piece::weights_b);
      point.c = select(is_piece, in_source(point, &Piece::weights_c), point.c);
      point.b = select(is_piece, b, point.b);
    }
    return point;
  }

  /// The change in nearness from one pixel to the next.
  Vec2 nearness_slope() const {
    const Float rise_b = (nearness_[1] - nearness_[0]) * static_cast<float>(kSubpixels);
    const Float rise_c = (nearness_[2] - nearness_[0]) * static_cast<float>(kSubpixels);
    return {rise_b * spread<1>(edge_c_) - rise_c * spread<1>(edge_b_),
            rise_c * spread<0>(edge_b_) - rise_b * spread<0>(edge_c_)};
  }

 private:
  template <class Address>
  static Float fetch(const Address& address) {
    return fetch_quads<kCount>(address);
  }

  Float in_source(const Point& point, Float4 Piece::*member) const {
    static constexpr Piece kUnused{};
    const Float weights = fetch([&](int quad) {
      const Triangle* triangle = patches_[quad].triangle;
      return &(
          ((triangle->flags & Triangle::kPiece) != 0 ? reinterpret_cast<const Piece*>(triangle) : &kUnused)->*member);
    });
    const Float first = spread<0>(weights);
    return first + (point.b * (spread<1>(weights) - first) + point.c * (spread<2>(weights) - first));
  }

  const Patch* patches_;
  Int origin_x_;
  Int origin_y_;
  Float edge_b_;  ///< x and y from the first corner, over the area.
  Float edge_c_;
  std::array<Float, 3> nearness_;
  Int flags_;
};

inline Vec3 transform(const std::array<Float3, 3>& axes, const Vec3& v) {
  return Vec3(axes[0]) * v.x + Vec3(axes[1]) * v.y + Vec3(axes[2]) * v.z;
}

}  // namespace celrast::CELRAST_ISA

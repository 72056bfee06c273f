// How the curved surface that a triangle's normals describe departs from the triangle, in the mesh's units.
#pragma once

#include "raster/tile/kernel/corners.h"

namespace celrast::CELRAST_ISA {

class Curvature {
 public:
  Curvature(const Attribute& position, const Attribute& normal)
      : position_(position),
        normal_(normal),
        bends_(along_edges(normal.to_b, normal.to_c, normal.to_c - normal.to_b)) {}

  /// Between two corners of a sphere the surface stands t (1 - t) bend / 2 above the edge. Half as much again clears
  /// the neighbouring facets too. After Hanika, "Hacking the Shadow Terminator".
  Float bulge(const Point& point) const {
    const Float b = saturate(point.b);
    const Float c = saturate(point.c);
    const Float a = saturate(1.0F - b - c);
    return 0.75F * max(a * (b * bends_[0] + c * bends_[1]) + b * c * bends_[2], 0.0F);
  }

  /// On a saddle the smooth surface passes above one edge of the triangle and below another. This is the lesser of
  /// those two heights, or 0 if that is no more than `least`.
  Float twist(Float least) const {
    const Float bend = min(greatest(bends_), -min(min(bends_[0], bends_[1]), bends_[2]));
    const Mask enough = bend > 8.0F * least;
    if (!any(enough)) {
      return 0.0F;
    }
    return only(enough & is_smooth(bend), 0.125F * bend);
  }

 private:
  using PerEdge = std::array<Float, 3>;  ///< For ab, ac and bc.

  static Float greatest(const PerEdge& values) { return max(max(values[0], values[1]), values[2]); }

  /// Of the first three components in each quad.
  static Float dot_in_quads(Float a, Float b) {
    const Float products = a * b;
    return spread<0>(products) + spread<1>(products) + spread<2>(products);
  }

  /// Whether the corners look like samples of one smooth surface, and not like a bevel or a very coarse mesh: their
  /// normals are within about 50 degrees, and each edge is nearly perpendicular to the sum of the normals at its ends.
  Mask is_smooth(Float bend) const {
    const auto squared = [](Float vector) { return dot_in_quads(vector, vector); };
    const Float turn = greatest({squared(normal_.to_b), squared(normal_.to_c), squared(normal_.to_c - normal_.to_b)});
    const Float twice = normal_.first + normal_.first;
    const auto [ab, ac, bc] =
        along_edges(twice + normal_.to_b, twice + normal_.to_c, twice + normal_.to_b + normal_.to_c);
    return (turn < 0.75F) & (greatest({abs(ab), abs(ac), abs(bc)}) < 1.5F * bend);
  }

  PerEdge along_edges(Float ab, Float ac, Float bc) const {
    return {dot_in_quads(ab, position_.to_b), dot_in_quads(ac, position_.to_c),
            dot_in_quads(bc, position_.to_c - position_.to_b)};
  }

  Attribute position_;
  Attribute normal_;
  PerEdge bends_;  ///< dot(normal difference, edge), which is positive where the surface is convex.
};

}  // namespace celrast::CELRAST_ISA

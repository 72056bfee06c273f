#include "raster/geometry/coplanar.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace celrast {
namespace {

/// A triangle of a mesh, in the world.
class WorldTriangle {
 public:
  WorldTriangle(const Layer& layer, const Triangle& triangle) : to_world_(layer.draw->to_world) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Double3 p =
          to_double(xyz(layer.mesh->positions[layer.mesh->indices[std::size_t{3} * triangle.source + i]]));
      largest_ = {std::max(largest_.x, std::abs(p.x)), std::max(largest_.y, std::abs(p.y)),
                  std::max(largest_.z, std::abs(p.z))};
      corners[i] = to_world_.point(p);
    }
    area_vector = cross(corners[1] - corners[0], corners[2] - corners[0]);
  }

  /// How far a few roundings to float, of its vertices and of its placement, can move it along a unit vector.
  double rounding_along(const Double3& way) const {
    const Double3& origin = to_world_.origin;
    return 0x1p-21 * (std::abs(dot(way, to_world_.x)) * largest_.x + std::abs(dot(way, to_world_.y)) * largest_.y +
                      std::abs(dot(way, to_world_.z)) * largest_.z) +
           0x1p-23 * (std::abs(way.x * origin.x) + std::abs(way.y * origin.y) + std::abs(way.z * origin.z));
  }

  std::array<Double3, 3> corners;
  Double3 area_vector;

 private:
  const Affine& to_world_;
  Double3 largest_;  ///< The greatest magnitude of each coordinate, in the mesh.
};

}  // namespace

Coplanarity coplanarity(const Layer& a_layer, const Triangle& a, const Layer& b_layer, const Triangle& b) {
  const WorldTriangle first(a_layer, a);
  const WorldTriangle second(b_layer, b);
  const bool first_is_larger = dot(first.area_vector, first.area_vector) > dot(second.area_vector, second.area_vector);
  const WorldTriangle& large = first_is_larger ? first : second;
  const WorldTriangle& small = first_is_larger ? second : first;
  const Double3 normal = normalize(large.area_vector);
  // The last term is for text files, which often have only six decimals.
  const double tolerance =
      large.rounding_along(normal) + small.rounding_along(normal) + 1e-5 * std::sqrt(length(small.area_vector));
  if (!(std::abs(dot(normal, normalize(small.area_vector))) > 0.9999) ||
      std::any_of(small.corners.begin(), small.corners.end(),
                  [&](const Double3& p) { return std::abs(dot(normal, p - large.corners[0])) > tolerance; })) {
    return Coplanarity::kNone;
  }
  const auto shared_corners = std::count_if(small.corners.begin(), small.corners.end(), [&](const Double3& p) {
    return std::any_of(large.corners.begin(), large.corners.end(),
                       [&](const Double3& q) { return length(p - q) <= tolerance; });
  });
  const bool one_sheet =
      shared_corners >= 2 || (a_layer.draw->object == b_layer.draw->object && a_layer.material != b_layer.material);
  return one_sheet && ((a.flags ^ b.flags) & Triangle::kBack) != 0 ? Coplanarity::kBackToBack
                                                                   : Coplanarity::kOverlapping;
}

}  // namespace celrast

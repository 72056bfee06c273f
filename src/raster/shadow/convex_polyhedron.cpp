#include "raster/shadow/convex_polyhedron.h"

namespace celrast {
namespace {

/// Puts points of a plane in order round their middle.
void sort_round(std::vector<Double3>& points, const Double3& normal) {
  Double3 middle;
  for (const Double3& point : points) {
    middle = middle + point * (1.0 / static_cast<double>(points.size()));
  }
  const Double3 x_axis =
      normalize(cross(normal, std::abs(normal.x) > std::abs(normal.y) ? Double3{0, 1, 0} : Double3{1, 0, 0}));
  const Double3 y_axis = normalize(cross(normal, x_axis));
  // Rises with the angle, which is all that the order needs.
  const auto bearing = [&](const Double3& point) {
    const double x = dot(point - middle, x_axis);
    const double y = dot(point - middle, y_axis);
    const double size = std::abs(x) + std::abs(y);
    return size > 0 ? (y < 0 ? x / size - 1 : 1 - x / size) : 0.0;
  };
  std::stable_sort(points.begin(), points.end(),
                   [&](const Double3& a, const Double3& b) { return bearing(a) < bearing(b); });
  points.erase(std::unique(points.begin(), points.end()), points.end());
}

}  // namespace

ConvexPolyhedron::ConvexPolyhedron(const Box& box, const Affine& placement) {
  constexpr std::array<std::array<int, 4>, 6> kFaces{
      {{0, 1, 3, 2}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 3, 7, 5}}};
  const std::array<Double3, 8> corners = box.corners();
  for (const std::array<int, 4>& face : kFaces) {
    for (const int corner : face) {
      points_.push_back(placement.point(corners[corner]));
    }
    face_ends_.push_back(points_.size());
  }
}

void ConvexPolyhedron::clip(const HalfSpace& keep) {
  if (std::all_of(points_.begin(), points_.end(), [&](const Double3& p) { return keep.distance(p) >= 0; })) {
    return;
  }
  std::vector<Double3> kept;
  std::vector<std::size_t> ends;
  std::vector<Double3> cut;
  const auto end_face = [&] {
    if (kept.size() > (ends.empty() ? 0 : ends.back())) {
      ends.push_back(kept.size());
    }
  };
  std::size_t start = 0;
  for (const std::size_t end : face_ends_) {
    for (std::size_t i = start; i < end; ++i) {
      const Double3& from = points_[i];
      const Double3& to = points_[i + 1 < end ? i + 1 : start];
      const bool from_inside = keep.distance(from) >= 0;
      if (from_inside) {
        kept.push_back(from);
      }
      if (from_inside != (keep.distance(to) >= 0)) {
        const Double3& in = from_inside ? from : to;
        const Double3& out = from_inside ? to : from;
        cut.push_back(in + (out - in) * (keep.distance(in) / (keep.distance(in) - keep.distance(out))));
        kept.push_back(cut.back());
      }
    }
    end_face();
    start = end;
  }
  sort_round(cut, keep.normal);
  kept.insert(kept.end(), cut.begin(), cut.end());
  end_face();
  points_ = std::move(kept);
  face_ends_ = std::move(ends);
}

}  // namespace celrast

#include "assets/mesh/flat_faces.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "assets/mesh/topology.h"
#include "base/disjoint_sets.h"
#include "base/portable_math.h"

namespace celrast {
namespace {

/// Of the area. A low-polygon figure has a few flat quads by chance, but a machined part is mostly planar polygons.
constexpr double kLeastFlatShare = 0.05;
constexpr double kLeastPolygonShare = 0.6;
/// In degrees. A curve is seldom cut more coarsely, and then into facets of one width.
constexpr double kSteep = 30;
/// How much wider than its neighbour a facet of a curve may be, across a gentle edge and across a steep one.
constexpr double kGentleWidthRatio = 2;
constexpr double kSteepWidthRatio = 1.05;

Double3 corner_position(const Mesh& mesh, std::size_t corner) {
  return to_double(xyz(mesh.positions[mesh.indices[corner]]));
}

/// Along the normal, and twice as long as the area.
Double3 area_vector(const Mesh& mesh, std::size_t triangle) {
  const Double3 a = corner_position(mesh, 3 * triangle);
  return cross(corner_position(mesh, 3 * triangle + 1) - a, corner_position(mesh, 3 * triangle + 2) - a);
}

/// A quick test that spares a large scan the search: whether enough of some points, spread evenly over the area, share
/// their plane with another of them.
bool may_have_flat_faces(const Mesh& mesh) {
  constexpr int kPoints = 512;
  const std::size_t triangles = mesh.indices.size() / 3;
  if (triangles <= std::size_t{8} * kPoints) {
    return true;
  }
  std::vector<double> block_areas(block_count(triangles));
  for_each_block(triangles, [&](std::size_t begin, std::size_t end) {
    double area = 0;
    for (std::size_t triangle = begin; triangle < end; ++triangle) {
      area += length(area_vector(mesh, triangle));
    }
    block_areas[begin / kBlockSize] = area;
  });
  std::partial_sum(block_areas.begin(), block_areas.end(), block_areas.begin());
  const double total = block_areas.back();
  std::map<std::array<double, 4>, int> planes;
  std::size_t triangle = 0;
  double passed = 0;
  for (int point = 0; point < kPoints && total > 0; ++point) {
    const double place = total * (point + 0.5) / kPoints;
    const auto block = static_cast<std::size_t>(std::ranges::lower_bound(block_areas, place) - block_areas.begin());
    if (block > triangle / kBlockSize) {
      triangle = block * kBlockSize;
      passed = block_areas[block - 1];
    }
    // In a mesh of many blocks, the start of each is as fair a sample as any.
    for (int step = 0; triangle + 1 < triangles && (block_areas.size() < kPoints || step < 16); ++step) {
      const double area = length(area_vector(mesh, triangle));
      if (passed + area >= place) {
        break;
      }
      passed += area;
      ++triangle;
    }
    const Double3 normal = normalize(area_vector(mesh, triangle));
    const double offset =
        dot(normal, corner_position(mesh, 3 * triangle) - corner_position(mesh, 0)) / std::sqrt(total);
    const auto rounded = [](double value) { return std::floor(value * 2048 + 0.5); };
    ++planes[{rounded(normal.x), rounded(normal.y), rounded(normal.z), rounded(offset)}];
  }
  int shared = 0;
  for (const auto& [plane, count] : planes) {
    shared += count > 1 ? count : 0;
  }
  return shared >= kLeastFlatShare * kPoints;
}

/// Connected triangles that lie in one plane: a flat face, or one facet of a curve.
struct PlanarRegion {
  Double3 normal;
  double area = 0;
  std::size_t first = 0;  ///< Its triangles, in FaceFinder::members_.
  std::size_t count = 0;
  std::vector<Double3> hull_points;    ///< Of a large region: its farthest corners in 16 directions.
  std::uint32_t neighbour = kNoIndex;  ///< A region that it meets at less than the crease angle...
  bool several_neighbours = false;     ///< ...and whether there are others.
  double step = 0;  ///< The greatest angle to a facet of the same curve, in degrees. 0 for a flat face.

  bool is_polygon() const { return count > 1; }
  bool is_flat() const { return is_polygon() && step == 0; }
};

/// An edge at which two regions meet at less than the crease angle.
struct Bend {
  std::uint32_t corner;
  std::uint32_t own;
  std::uint32_t other;
  double angle;
  bool continues_curve = false;
};

class FaceFinder {
 public:
  explicit FaceFinder(const Mesh& mesh)
      : mesh_(mesh), across_(match_edges(mesh)), region_of_(mesh.indices.size() / 3, kNoIndex) {}

  FlatFaces find() {
    grow_regions();
    find_bends();
    if (bends_.empty()) {
      return {};
    }
    for (PlanarRegion& region : regions_) {
      find_hull_points(region);
    }
    find_curves();
    double flat_area = 0;
    double polygon_area = 0;
    double area = 0;
    for (const PlanarRegion& region : regions_) {
      area += region.area;
      polygon_area += region.is_polygon() ? region.area : 0;
      flat_area += region.is_flat() ? region.area : 0;
    }
    if (flat_area < kLeastFlatShare * area || polygon_area < kLeastPolygonShare * area) {
      return {};
    }
    FlatFaces faces{std::vector<bool>(region_of_.size()), std::vector<bool>(across_.size())};
    for (std::size_t triangle = 0; triangle < region_of_.size(); ++triangle) {
      const PlanarRegion& region = regions_[region_of_[triangle]];
      faces.flat[triangle] = region.is_flat() && region.neighbour != kNoIndex;
    }
    for (const Bend& bend : bends_) {
      faces.sharp[bend.corner] = is_sharp(bend);
    }
    even_out_creases(faces.sharp);
    return faces;
  }

 private:
  /// From the largest triangles, whose normals suffer least from the rounding of their corners.
  void grow_regions() {
    std::vector<double> areas;
    for (std::size_t triangle = 0; triangle < region_of_.size(); ++triangle) {
      areas.push_back(length(area_vector(mesh_, triangle)));
    }
    std::vector<std::uint32_t> order(areas.size());
    std::iota(order.begin(), order.end(), 0U);
    std::sort(order.begin(), order.end(),
              [&](std::uint32_t a, std::uint32_t b) { return std::pair(areas[b], a) < std::pair(areas[a], b); });
    for (const std::uint32_t seed : order) {
      if (region_of_[seed] != kNoIndex) {
        continue;
      }
      PlanarRegion region{.normal = normalize(area_vector(mesh_, seed)), .first = members_.size()};
      const Double3 origin = corner_position(mesh_, std::size_t{3} * seed);
      region_of_[seed] = static_cast<std::uint32_t>(regions_.size());
      members_.push_back(seed);
      for (std::size_t next = region.first; next < members_.size(); ++next) {
        const std::uint32_t triangle = members_[next];
        region.area += areas[triangle];
        for (std::uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; ++corner) {
          const std::optional<std::uint32_t> far = Mesh::corner_across(across_[corner]);
          if (far && region_of_[*far / 3] == kNoIndex && lies_in(region.normal, origin, *far)) {
            region_of_[*far / 3] = region_of_[seed];
            members_.push_back(*far / 3);
          }
        }
      }
      region.count = members_.size() - region.first;
      regions_.push_back(std::move(region));
    }
  }

  /// Whether a triangle, given by the corner that it does not share, lies in a plane. Text files often have six digits.
  bool lies_in(const Double3& normal, const Double3& origin, std::uint32_t corner) const {
    const Double3 point = corner_position(mesh_, corner);
    const Double3 own = area_vector(mesh_, corner / 3);
    const Double3 edge = corner_position(mesh_, next_corner(corner)) - corner_position(mesh_, previous_corner(corner));
    const double rounding =
        1e-5 * (std::abs(normal.x * point.x) + std::abs(normal.y * point.y) + std::abs(normal.z * point.z));
    const bool is_sliver = length(own) <= 4 * rounding * length(edge);
    return std::abs(dot(normal, point - origin)) <= rounding + 2e-4 * length(point - origin) &&
           (is_sliver || dot(normal, own) >= 0.99998 * length(own));
  }

  template <class Visit>
  void for_each_corner(const PlanarRegion& region, const Visit& visit) const {
    for (std::size_t i = 3 * region.first; i < 3 * (region.first + region.count); ++i) {
      visit(corner_position(mesh_, std::size_t{3} * members_[i / 3] + i % 3));
    }
  }

  /// A plate with a thousand holes would otherwise be measured whole at each of their edges.
  void find_hull_points(PlanarRegion& region) const {
    constexpr int kDirections = 16;
    if (region.count <= kDirections) {
      return;
    }
    const std::size_t corner = std::size_t{3} * members_[region.first];
    const Double3 u = normalize(corner_position(mesh_, corner + 1) - corner_position(mesh_, corner));
    std::array<Double3, kDirections> ways;
    for (int i = 0; i < kDirections; ++i) {
      const double angle = 360.0 * i / kDirections;
      ways[i] = u * portable::cos_degrees(angle) + cross(region.normal, u) * portable::sin_degrees(angle);
    }
    // One pass serves all directions, since fetching the corners of a large region is most of the cost.
    region.hull_points.assign(kDirections, corner_position(mesh_, corner));
    for_each_corner(region, [&](const Double3& point) {
      for (int i = 0; i < kDirections; ++i) {
        if (dot(point - region.hull_points[i], ways[i]) > 0) {
          region.hull_points[i] = point;
        }
      }
    });
  }

  /// Square to an edge.
  double width_of(const PlanarRegion& region, const Double3& edge) const {
    const Double3 way = normalize(cross(region.normal, edge));
    double low = Box::kInfinity;
    double high = -Box::kInfinity;
    const auto add = [&](const Double3& point) {
      low = std::min(low, dot(point, way));
      high = std::max(high, dot(point, way));
    };
    if (region.hull_points.empty()) {
      for_each_corner(region, add);
    }
    std::for_each(region.hull_points.begin(), region.hull_points.end(), add);
    return high - low;
  }

  void find_bends() {
    for (std::uint32_t corner = 0; corner < across_.size(); ++corner) {
      const std::optional<std::uint32_t> far = Mesh::corner_across(across_[corner]);
      if (!far || region_of_[*far / 3] == region_of_[corner / 3]) {
        continue;
      }
      const std::uint32_t other = region_of_[*far / 3];
      PlanarRegion& own = regions_[region_of_[corner / 3]];
      const Double3& normal = regions_[other].normal;
      if (const double cosine = dot(own.normal, normal); cosine > kCosCrease) {
        bends_.push_back({corner, region_of_[corner / 3], other,
                          portable::atan2_degrees(length(cross(own.normal, normal)), cosine)});
        own.several_neighbours = own.several_neighbours || (own.neighbour != kNoIndex && own.neighbour != other);
        own.neighbour = other;
      }
    }
  }

  void find_curves() {
    for (Bend& bend : bends_) {
      PlanarRegion& own = regions_[bend.own];
      const PlanarRegion& other = regions_[bend.other];
      if (!own.is_polygon() && !other.is_polygon()) {
        // The triangles of a free-form surface come in all sizes.
        bend.continues_curve = true;
      } else {
        const Double3 edge = corner_position(mesh_, next_corner(bend.corner)) - corner_position(mesh_, bend.corner);
        const auto [narrow, wide] = std::minmax({width_of(own, edge), width_of(other, edge)});
        // A ridge between just two faces is no curve. The facets of a twelve-sided bore meet at exactly kSteep, so half
        // a degree is added, or rounding would decide each of its edges.
        bend.continues_curve = (own.several_neighbours || other.several_neighbours) &&
                               wide <= narrow * (bend.angle > kSteep + 0.5 ? kSteepWidthRatio : kGentleWidthRatio);
      }
      if (bend.continues_curve) {
        own.step = std::max({own.step, bend.angle, 1e-9});
      }
    }
  }

  bool is_sharp(const Bend& bend) const {
    const PlanarRegion& own = regions_[bend.own];
    const PlanarRegion& other = regions_[bend.other];
    if (bend.continues_curve || (!own.is_flat() && !other.is_flat())) {
      return !bend.continues_curve && bend.angle > kSteep + 0.5;
    }
    // A curve that runs out tangent to a flat face meets it at no more than one of its own steps.
    return bend.angle > std::min(1.1 * std::max(own.step, other.step), kSteep + 0.5);
  }

  /// A crease between two curved surfaces is many short edges end to end. Judged one by one they could be sharp and
  /// smooth by turns, so each such chain goes with the greater part of its length.
  void even_out_creases(std::vector<bool>& sharp) const {
    std::vector<std::uint32_t> corners;
    std::vector<std::pair<std::array<double, 3>, std::size_t>> ends;  // A position, and an index into `corners`.
    for (const Bend& bend : bends_) {
      if (bend.angle > kSteep * 2 / 3 && !regions_[bend.own].is_flat() && !regions_[bend.other].is_flat()) {
        for (const std::uint32_t corner : {bend.corner, next_corner(bend.corner)}) {
          const Double3 p = corner_position(mesh_, corner);
          ends.push_back({{p.x, p.y, p.z}, corners.size()});
        }
        corners.push_back(bend.corner);
      }
    }
    std::sort(ends.begin(), ends.end());
    const auto edge = [&](std::size_t i) {
      return corner_position(mesh_, next_corner(corners[i])) - corner_position(mesh_, corners[i]);
    };
    DisjointSets<std::size_t> chains(corners.size());
    constexpr std::size_t kMostAtVertex = 12;
    for (std::size_t a = 0; a < ends.size(); ++a) {
      for (std::size_t b = a + 1; b < std::min(a + kMostAtVertex, ends.size()) && ends[b].first == ends[a].first; ++b) {
        if (std::abs(dot(normalize(edge(ends[a].second)), normalize(edge(ends[b].second)))) > 0.9) {
          chains.join(ends[b].second, ends[a].second);
        }
      }
    }
    std::vector<double> votes(corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i) {
      votes[chains.root(i)] += length(edge(i)) * (sharp[corners[i]] ? 1 : -1);
    }
    for (std::size_t i = 0; i < corners.size(); ++i) {
      sharp[corners[i]] = votes[chains.root(i)] > 0;
    }
  }

  const Mesh& mesh_;
  std::vector<std::uint32_t> across_;
  std::vector<std::uint32_t> region_of_;  ///< By triangle.
  std::vector<std::uint32_t> members_;    ///< Triangles, region after region.
  std::vector<PlanarRegion> regions_;
  std::vector<Bend> bends_;  ///< Each edge twice, once from each side.
};

}  // namespace

FlatFaces find_flat_faces(const Mesh& mesh) {
  return may_have_flat_faces(mesh) ? FaceFinder(mesh).find() : FlatFaces{};
}

}  // namespace celrast

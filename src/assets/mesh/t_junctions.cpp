#include "assets/mesh/t_junctions.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <vector>

#include "assets/mesh/corners.h"

namespace celrast {
namespace {

/// More open edges than this are loose triangles, and not seams.
constexpr std::size_t kMostOpenEdges = std::size_t{1} << 22U;
/// Where more meet at one vertex, only the first are compared, so that the work stays linear.
constexpr std::ptrdiff_t kMostEdgesAtVertex = 16;

/// A stretch along which the edge from `corner` touches the edge from `other`.
struct Overlap {
  std::uint32_t corner;
  std::uint32_t other;
  double length;
};

/// Closes seams like a zip fastener. A seam begins at a vertex that two open edges leave in the same direction, one
/// with its triangle's winding and one against it. Whichever side has gone less far takes its next edge, until the two
/// meet again.
class SeamZipper {
 public:
  SeamZipper(const Mesh& mesh, std::span<const std::uint32_t> welded, std::span<const std::uint32_t> open_corners)
      : mesh_(mesh) {
    for (const std::uint32_t corner : open_corners) {
      const std::uint32_t from = welded[mesh.indices[corner]];
      const std::uint32_t to = welded[mesh.indices[next_corner(corner)]];
      edges_.push_back({from, to, corner, true});
      edges_.push_back({to, from, corner, false});
    }
    std::sort(edges_.begin(), edges_.end(),
              [](const Edge& a, const Edge& b) { return std::tie(a.from, a.corner) < std::tie(b.from, b.corner); });
    zipped_.resize(mesh.indices.size());
  }

  std::vector<Overlap> overlaps() && {
    for (const Edge& edge : edges_) {
      if (edge.with_winding && !zipped_[edge.corner]) {
        if (const Edge* other = next_along(edge.from, false, edge)) {
          zip(&edge, other);
        }
      }
    }
    return std::move(overlaps_);
  }

 private:
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t corner;
    bool with_winding;
  };

  Double3 at(std::uint32_t vertex) const { return to_double(xyz(mesh_.positions[vertex])); }

  /// An unused open edge from `vertex` that runs the way of `guide`, on its line as nearly as a file's digits allow.
  const Edge* next_along(std::uint32_t vertex, bool with_winding, const Edge& guide) const {
    const auto first =
        std::partition_point(edges_.begin(), edges_.end(), [&](const Edge& e) { return e.from < vertex; });
    const Double3 way = at(guide.to) - at(guide.from);
    for (auto edge = first; edge != edges_.end() && edge->from == vertex && edge - first < kMostEdgesAtVertex; ++edge) {
      const Double3 step = at(edge->to) - at(vertex);
      if (edge->with_winding != with_winding || zipped_[edge->corner] || dot(step, way) <= 0) {
        continue;
      }
      const double longer = std::max(length(step), length(way));
      const double shorter = std::min(length(step), length(way));
      const double gap = length(cross(step, way)) / longer;
      if (gap <= std::min(1e-4 * longer + 1e-6 * length(at(vertex)), 1e-2 * shorter)) {
        return &*edge;
      }
    }
    return nullptr;
  }

  void zip(const Edge* left, const Edge* right) {
    const Double3 start = at(left->from);
    const Double3 way = normalize(at(left->to) - start);
    double done = 0;
    while (left != nullptr && right != nullptr) {
      zipped_[left->corner] = zipped_[right->corner] = true;
      const double left_end = dot(at(left->to) - start, way);
      const double right_end = dot(at(right->to) - start, way);
      const double end = std::min(left_end, right_end);
      overlaps_.push_back({left->corner, right->corner, end - done});
      overlaps_.push_back({right->corner, left->corner, end - done});
      done = end;
      if (left->to == right->to) {
        break;
      }
      if (left_end < right_end) {
        left = next_along(left->to, true, *right);
      } else {
        right = next_along(right->to, false, *left);
      }
    }
  }

  const Mesh& mesh_;
  std::vector<Edge> edges_;   ///< Each open edge from both of its ends, sorted by where it starts.
  std::vector<bool> zipped_;  ///< By corner.
  std::vector<Overlap> overlaps_;
};

}  // namespace

void join_t_junctions(const Mesh& mesh, std::span<const std::uint32_t> welded, std::span<std::uint32_t> across) {
  std::vector<std::uint32_t> open_corners;
  for (std::uint32_t corner = 0; corner < across.size() && open_corners.size() <= kMostOpenEdges; ++corner) {
    if (across[corner] == Mesh::kOpenEdge) {
      open_corners.push_back(corner);
    }
  }
  if (open_corners.empty() || open_corners.size() > kMostOpenEdges) {
    return;
  }
  std::vector<Overlap> overlaps = SeamZipper(mesh, welded, open_corners).overlaps();
  // By edge, and within an edge the longest first.
  std::sort(overlaps.begin(), overlaps.end(), [](const Overlap& a, const Overlap& b) {
    return std::tie(a.corner, b.length, a.other) < std::tie(b.corner, a.length, b.other);
  });
  const auto at = [&](std::uint32_t corner) { return to_double(xyz(mesh.positions[mesh.indices[corner]])); };
  const auto normal = [&](std::uint32_t corner) {
    return normalize(cross(at(next_corner(corner)) - at(corner), at(previous_corner(corner)) - at(corner)));
  };
  const auto overlaps_of = [&](std::uint32_t corner) {
    const auto [first, end] = std::equal_range(overlaps.begin(), overlaps.end(), Overlap{corner, 0, 0},
                                               [](const Overlap& a, const Overlap& b) { return a.corner < b.corner; });
    return std::span(first, end);
  };
  // Whether one triangle can stand for all that lie across an edge.
  const auto has_one_neighbour = [&](std::uint32_t corner) {
    const auto own = overlaps_of(corner);
    return std::all_of(own.begin(), own.end(),
                       [&](const Overlap& o) { return dot(normal(o.other), normal(own.front().other)) > 0.999; });
  };
  std::vector<bool> uniform(across.size());
  for (const std::uint32_t corner : open_corners) {
    uniform[corner] = has_one_neighbour(corner);
  }
  for (const std::uint32_t corner : open_corners) {
    const auto own = overlaps_of(corner);
    double covered = 0;
    bool others_suffice = true;
    for (const Overlap& overlap : own) {
      covered += overlap.length;
      others_suffice = others_suffice && uniform[overlap.other];
    }
    if (!own.empty() && covered >= 0.99 * length(at(next_corner(corner)) - at(corner))) {
      // An edge that is a corner along one stretch and flat along another leaves its outline to the edges opposite.
      across[corner] = previous_corner(own.front().other) | (!uniform[corner] && others_suffice ? Mesh::kTwinBit : 0);
    }
  }
}

}  // namespace celrast

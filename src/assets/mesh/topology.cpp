#include "assets/mesh/topology.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "assets/mesh/t_junctions.h"
#include "base/assert.h"

namespace celrast {
namespace {

/// A vertex has a few edges, in an order that no processor can predict. Counting those below each takes no branch.
void sort_distinct(std::vector<std::uint64_t>& values) {
  constexpr std::size_t kFew = 12;
  if (values.size() > kFew) {
    std::sort(values.begin(), values.end());
    return;
  }
  std::array<std::uint64_t, kFew> given;
  std::copy(values.begin(), values.end(), given.begin());
  const std::span all(given.data(), values.size());
  for (const std::uint64_t value : all) {
    std::size_t less = 0;
    for (const std::uint64_t other : all) {
      less += other < value ? 1 : 0;
    }
    values[less] = value;
  }
}

/// Pairs up the triangles on each edge of a mesh.
class EdgeMatcher {
 public:
  explicit EdgeMatcher(const Mesh& mesh) : mesh_(mesh), welded_(weld_positions(mesh.positions)) {}

  std::vector<std::uint32_t> match() {
    CELRAST_ASSERT(mesh_.indices.size() % 3 == 0 && mesh_.indices.size() < Mesh::kTwinBit);
    const auto lower_end = [&](std::uint32_t corner) {
      const std::uint32_t from = place(corner);
      const std::uint32_t to = place(next_corner(corner));
      const std::uint32_t far = place(previous_corner(corner));
      return from == to || from == far || to == far ? kNoIndex : std::min(from, to);
    };
    across_ = map_corners(mesh_, lower_end);
    const CornerLists lists(mesh_, across_);
    for_each_block(across_.size(), [&](std::size_t begin, std::size_t end) {
      for (std::uint32_t& entry : std::span(across_).subspan(begin, end - begin)) {
        entry = entry == kNoIndex ? Mesh::kNoEdge : Mesh::kOpenEdge;
      }
    });
    for_each_block(welded_.size(), [&](std::size_t begin, std::size_t end) {
      std::vector<std::uint64_t> edges;  // The other end, then the corner.
      for (std::size_t vertex = begin; vertex < end; ++vertex) {
        const std::span<const std::uint32_t> corners = lists.at(vertex);
        edges.resize(corners.size());
        std::ranges::transform(corners, edges.begin(), [&](std::uint32_t corner) {
          return std::uint64_t{std::max(place(corner), place(next_corner(corner)))} << 32U | corner;
        });
        sort_distinct(edges);
        match_sorted(edges);
      }
    });
    join_t_junctions(mesh_, welded_, across_);
    return std::move(across_);
  }

 private:
  std::uint32_t place(std::uint32_t corner) const { return welded_[mesh_.indices[corner]]; }

  std::size_t part_of(std::uint32_t corner) const {
    const auto starts_later = [](std::uint32_t triangle, const MeshPart& part) {
      return triangle < part.first_triangle;
    };
    return std::upper_bound(mesh_.parts.begin(), mesh_.parts.end(), corner / 3, starts_later) - mesh_.parts.begin();
  }

  void match_sorted(std::vector<std::uint64_t>& edges) {
    const auto corner = [&](std::size_t i) { return static_cast<std::uint32_t>(edges[i]); };
    const auto same_edge = [&](std::size_t i, std::size_t j) {
      return j < edges.size() && edges[i] >> 32U == edges[j] >> 32U;
    };
    // Where more than two triangles meet, a copy of this one (the back of a two-sided sheet) is the last choice,
    // and one that continues its winding is the first.
    const auto fitness = [&](std::uint32_t a, std::uint32_t b) {
      return (place(previous_corner(a)) != place(previous_corner(b)) ? 2 : 0) + (place(a) != place(b) ? 1 : 0);
    };
    constexpr std::size_t kMostCandidates = 8;
    for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
      if (!same_edge(i, i + 1)) {
        continue;
      }
      for (std::size_t j = i + 2; j <= i + kMostCandidates && same_edge(i, j); ++j) {
        if (fitness(corner(i), corner(j)) > fitness(corner(i), corner(i + 1))) {
          std::swap(edges[i + 1], edges[j]);
        }
      }
      const std::uint32_t a = corner(i);
      const std::uint32_t b = corner(++i);
      const bool one_part = mesh_.parts.size() <= 1 || part_of(a) == part_of(b);
      across_[a] = previous_corner(b);
      across_[b] = previous_corner(a) | (one_part ? Mesh::kTwinBit : 0);
    }
  }

  const Mesh& mesh_;
  std::vector<std::uint32_t> welded_;
  std::vector<std::uint32_t> across_;
};

}  // namespace

CornerLists::CornerLists(const Mesh& mesh, std::span<const std::uint32_t> vertex_of)
    : indices_(mesh.indices.data()), starts_(large_vector<std::uint32_t>(mesh.positions.size() + 1)) {
  // One thread does this sooner than several could with atomic operations.
  for (const std::uint32_t vertex : vertex_of) {
    if (vertex != kNoIndex) {
      ++starts_[vertex];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  corners_ = large_vector<std::uint32_t>(starts_.back());
  for (auto corner = static_cast<std::uint32_t>(vertex_of.size()); corner-- > 0;) {
    if (const std::uint32_t vertex = vertex_of[corner]; vertex != kNoIndex) {
      corners_[--starts_[vertex]] = corner;
    }
  }
}

std::vector<std::uint32_t> weld_positions(std::span<const Float4> positions) {
  return first_equal(
      positions.size(), [&](std::size_t i) { return mix_hash(0, xyz(positions[i])); },
      [&](std::size_t a, std::size_t b) { return xyz(positions[a]) == xyz(positions[b]); });
}

std::vector<std::uint32_t> match_edges(const Mesh& mesh) { return EdgeMatcher(mesh).match(); }

const std::vector<std::uint32_t>& Mesh::across_edges() const {
  return across_edges_.get([this] { return match_edges(*this); });
}

}  // namespace celrast

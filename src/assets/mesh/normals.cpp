#include "assets/mesh/normals.h"

#include <algorithm>
#include <numbers>
#include <tuple>

#include "assets/mesh/flat_faces.h"
#include "assets/mesh/topology.h"
#include "base/assert.h"

namespace celrast {
namespace {

/// Faces that are all this near their mean normal cannot have a crease between them.
constexpr double kCosHalfCrease = 0.887010833178222;

/// A triangle as one of its corners sees it.
struct Wedge {
  Double3 normal;  ///< Zero if it has no area.
  double angle = 0;
};

[[gnu::always_inline]] inline Wedge wedge_at(const Mesh& mesh, std::uint32_t corner) {
  const Double3 apex = to_double(mesh.positions[mesh.indices[corner]]);
  const Double3 a = to_double(mesh.positions[mesh.indices[next_corner(corner)]]) - apex;
  const Double3 b = to_double(mesh.positions[mesh.indices[previous_corner(corner)]]) - apex;
  const Double3 normal = cross(a, b);
  const double sine = length(normal);
  const double cosine = dot(a, b);
  // The normal of a sliver is rounding noise.
  if (sine <= 1e-6 * std::abs(cosine)) {
    return {};
  }
  // The arctangent from a cubic that is within 0.006 of it, and exact at multiples of 45 degrees.
  const double r = (sine - std::abs(cosine)) / (sine + std::abs(cosine));
  const double acute = std::numbers::pi / 4 * (1 + r) + 0.1875 * r * (1 - r * r);
  return {normal * (1 / sine), cosine < 0 ? std::numbers::pi - acute : acute};
}

/// Finds the normals at a point: one for each fan of triangles that smooth edges join. Weighting by angle makes the
/// result independent of how faces were triangulated (Thürmer and Wüthrich, 1998).
class FanNormals {
 public:
  FanNormals(const Mesh& mesh, std::span<const std::uint32_t> welded, NormalMode mode,
             std::span<const std::uint32_t> groups, const FlatFaces& faces)
      : mesh_(mesh), welded_(welded), mode_(mode), groups_(groups), faces_(faces) {}

  void operator()(std::span<const std::uint32_t> corners, std::span<Float4> normals) {
    wedges_.resize(corners.size());
    Double3 sum;
    bool one_group = true;
    bool machined = false;
    // A loop of their own lets the processor work on several of their roots and divisions at once.
    for (std::size_t i = 0; i < corners.size(); ++i) {
      wedges_[i] = wedge_at(mesh_, corners[i]);
    }
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const std::uint32_t corner = corners[i];
      const Wedge& wedge = wedges_[i];
      sum = sum + wedge.normal * wedge.angle;
      one_group = one_group && group_of(corner) == group_of(corners[0]);
      machined = machined || is_flat(corner) || is_sharp(corner);
    }
    const Double3 mean = sum == Double3{} ? Double3{0, 1, 0} : normalize(sum);
    const auto near_mean = [&](const Wedge& w) { return w.angle == 0 || dot(w.normal, mean) > kCosHalfCrease; };
    if (!machined && one_group && group_of(corners[0]) != kFlatGroup &&
        std::all_of(wedges_.begin(), wedges_.end(), near_mean)) {
      std::fill(normals.begin(), normals.end(), to_float4(mean));
      return;
    }

    join_fans(corners);
    for (std::uint32_t i = 0; i < corners.size(); ++i) {
      const auto [fan, sign] = fan_of(i);
      const Double3 share = wedges_[i].normal * (wedges_[i].angle * sign);
      members_[fan].sum = members_[fan].sum + share;
      if (is_flat(corners[i])) {
        members_[fan].flat_sum = members_[fan].flat_sum + share;
      }
    }
    for (std::uint32_t i = 0; i < corners.size(); ++i) {
      const auto [fan, sign] = fan_of(i);
      // A fillet takes the normal of the flat face that it runs into, and never the other way round.
      Double3 total = members_[fan].flat_sum != Double3{} ? members_[fan].flat_sum : members_[fan].sum;
      if (is_flat(corners[i]) && wedges_[i].angle != 0 && dot(normalize(total), wedges_[i].normal) * sign < 0.9999) {
        total = wedges_[i].normal * sign;  // Two flat faces meet here, at the tip of a curve.
      }
      normals[i] = to_float4(total == Double3{} ? mean : normalize(total) * sign);
    }
  }

 private:
  /// A node of a union-find forest. `sign` is -1 if it is wound the other way from its parent.
  struct Member {
    std::uint32_t parent;
    double sign;
    Double3 sum;
    Double3 flat_sum;  ///< Of the wedges that lie in flat faces.
  };

  bool is_machined(std::uint32_t corner) const { return !faces_.empty() && group_of(corner) == kCreaseGroup; }
  bool is_flat(std::uint32_t corner) const { return is_machined(corner) && faces_.flat[corner / 3]; }
  /// Of the edge from a corner to the next.
  bool is_sharp(std::uint32_t corner) const { return is_machined(corner) && faces_.sharp[corner]; }

  std::uint32_t group_of(std::uint32_t corner) const {
    if (mode_ == NormalMode::kAuto) {
      return groups_.empty() ? kCreaseGroup : groups_[corner / 3];
    }
    return mode_ == NormalMode::kFlat ? kFlatGroup : kFlatGroup + 1;
  }

  std::pair<std::uint32_t, double> fan_of(std::uint32_t i) {
    double sign = 1;
    while (members_[i].parent != i) {
      Member& member = members_[i];
      member.sign *= members_[member.parent].sign;
      member.parent = members_[member.parent].parent;
      sign *= member.sign;
      i = member.parent;
    }
    return {i, sign};
  }

  void join_fans(std::span<const std::uint32_t> corners) {
    members_.clear();
    spokes_.clear();
    for (std::uint32_t i = 0; i < corners.size(); ++i) {
      members_.push_back({i, 1, {}});
      if (wedges_[i].angle != 0 && group_of(corners[i]) != kFlatGroup) {
        if (!is_sharp(corners[i])) {
          spokes_.emplace_back(welded_[mesh_.indices[next_corner(corners[i])]], i, true);
        }
        if (!is_sharp(previous_corner(corners[i]))) {
          spokes_.emplace_back(welded_[mesh_.indices[previous_corner(corners[i])]], i, false);
        }
      }
    }
    std::sort(spokes_.begin(), spokes_.end());
    const auto on_edge = [&](std::size_t a, std::size_t b) {
      return b < spokes_.size() && std::get<0>(spokes_[a]) == std::get<0>(spokes_[b]);
    };
    constexpr std::size_t kMostNeighbours = 4;
    for (std::size_t a = 0; a < spokes_.size(); ++a) {
      const bool crowded = on_edge(a, a + 2) || (a > 0 && on_edge(a, a - 1));
      for (std::size_t b = a + 1; b <= a + kMostNeighbours && on_edge(a, b); ++b) {
        const std::uint32_t i = std::get<1>(spokes_[a]);
        const std::uint32_t j = std::get<1>(spokes_[b]);
        const double sign = std::get<2>(spokes_[a]) == std::get<2>(spokes_[b]) ? -1 : 1;
        const double cosine = sign * dot(wedges_[i].normal, wedges_[j].normal);
        const std::uint32_t group = group_of(corners[i]);
        // Even a smooth group does not join the two sides of a sheet, whose normals would cancel.
        if (group == group_of(corners[j]) && cosine > (group == kCreaseGroup ? kCosCrease : -0.999) &&
            (sign > 0 || !crowded)) {
          const auto [fan_i, sign_i] = fan_of(i);
          const auto [fan_j, sign_j] = fan_of(j);
          if (fan_i != fan_j) {
            members_[fan_j] = {fan_i, sign * sign_i * sign_j, {}};
          }
        }
      }
    }
  }

  const Mesh& mesh_;
  std::span<const std::uint32_t> welded_;
  NormalMode mode_;
  std::span<const std::uint32_t> groups_;
  const FlatFaces& faces_;
  std::vector<Wedge> wedges_;
  std::vector<Member> members_;
  /// The edges from the point: the far end, the wedge, and whether the wedge's winding leaves by it.
  std::vector<std::tuple<std::uint32_t, std::uint32_t, bool>> spokes_;
};

/// The direction of +u at a corner, across its normal and weighted by its angle, with the handedness in w.
/// All zero where the uvs have no area.
Float4 corner_tangent(const Mesh& mesh, std::uint32_t corner, bool second_set) {
  const auto edge = [&](std::uint32_t to) {
    const std::uint32_t a = mesh.indices[corner];
    const std::uint32_t b = mesh.indices[to];
    const auto uv = [&](const Float4& v) { return second_set ? Double3{v.z, v.w, 0} : Double3{v.x, v.y, 0}; };
    return std::pair{to_double(mesh.positions[b]) - to_double(mesh.positions[a]), uv(mesh.uvs[b]) - uv(mesh.uvs[a])};
  };
  const auto [a, uv_a] = edge(next_corner(corner));
  const auto [b, uv_b] = edge(previous_corner(corner));
  const double area = cross(uv_a, uv_b).z;
  const Wedge wedge = wedge_at(mesh, corner);
  if (area == 0 || wedge.angle == 0) {
    return {};
  }
  const Double3 normal = to_double(mesh.normals[mesh.indices[corner]]);
  const Double3 along_u = (a * uv_b.y - b * uv_a.y) * (area < 0 ? -1.0 : 1.0);
  const bool mirrored = (area < 0) != (dot(wedge.normal, normal) < 0);
  return to_float4(normalize(along_u - normal * dot(normal, along_u)) * wedge.angle, mirrored ? -1 : 1);
}

Double3 perpendicular(const Double3& normal) {
  const Double3 axis = std::abs(normal.x) < 0.9 ? Double3{1, 0, 0} : Double3{0, 0, -1};
  return normalize(axis - normal * dot(normal, axis));
}

}  // namespace

bool is_complete(std::span<const Float4> attribute) {
  return !attribute.empty() && std::find(attribute.begin(), attribute.end(), Float4{}) == attribute.end();
}

void complete_normals(Mesh& mesh, NormalMode mode, std::span<const std::uint32_t> groups, VertexSources* sources) {
  CELRAST_ASSERT(mesh.indices.size() % 3 == 0);
  if (is_complete(mesh.normals)) {
    return;
  }
  const std::vector<std::uint32_t> welded = weld_positions(mesh.positions);
  const bool has_creases = groups.empty() || std::find(groups.begin(), groups.end(), kCreaseGroup) != groups.end();
  const FlatFaces faces = mode == NormalMode::kAuto && has_creases ? find_flat_faces(mesh) : FlatFaces{};
  fill_from_corners(
      mesh, &Mesh::normals, welded, [&] { return FanNormals(mesh, welded, mode, groups, faces); }, sources);
}

void complete_tangents(Mesh& mesh, std::span<const int> uv_sets, VertexSources* sources) {
  if (is_complete(mesh.tangents)) {
    return;
  }
  if (mesh.uvs.empty()) {
    mesh.tangents.resize(mesh.normals.size());
    std::transform(mesh.normals.begin(), mesh.normals.end(), mesh.tangents.begin(),
                   [](const Float4& normal) { return to_float4(perpendicular(to_double(normal)), 1); });
    return;
  }
  std::vector<bool> second_set;
  for (const MeshPart& part : mesh.parts) {
    second_set.insert(second_set.end(), part.triangle_count, uv_sets[part.material] == 1);
  }
  const std::vector<std::uint32_t> welded = first_equal(
      mesh.positions.size(),
      [&](std::size_t i) {
        return mix_hash(mix_hash(mix_hash(0, xyz(mesh.positions[i])), xyz(mesh.normals[i])), xyz(mesh.uvs[i]));
      },
      [&](std::size_t a, std::size_t b) {
        return mesh.positions[a] == mesh.positions[b] && mesh.normals[a] == mesh.normals[b] &&
               mesh.uvs[a] == mesh.uvs[b];
      });
  const auto tangents_at = [&](std::span<const std::uint32_t> corners, std::span<Float4> tangents) {
    Double3 plain;
    Double3 mirrored;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      tangents[i] = corner_tangent(mesh, corners[i], second_set[corners[i] / 3]);
      Double3& sum = tangents[i].w < 0 ? mirrored : plain;
      sum = sum + to_double(tangents[i]);
    }
    for (Float4& tangent : tangents) {
      const bool is_mirrored = tangent.w < 0 || (tangent.w == 0 && plain == Double3{} && mirrored != Double3{});
      const Double3& sum = is_mirrored ? mirrored : plain;
      const Double3 direction =
          length(sum) > 1e-6 ? normalize(sum) : perpendicular(to_double(mesh.normals[mesh.indices[corners[0]]]));
      tangent = to_float4(direction, is_mirrored ? -1 : 1);
    }
  };
  fill_from_corners(
      mesh, &Mesh::tangents, welded, [&] { return tangents_at; }, sources);
}

bool faces_away_from_normals(const Mesh& mesh, std::size_t corner) {
  const auto vertices = std::span(mesh.indices).subspan(corner, 3);
  const Double3 a = to_double(mesh.positions[vertices[0]]);
  const Double3 face = cross(to_double(mesh.positions[vertices[1]]) - a, to_double(mesh.positions[vertices[2]]) - a);
  return std::all_of(vertices.begin(), vertices.end(),
                     [&](std::uint32_t vertex) { return dot(face, to_double(mesh.normals[vertex])) < 0; });
}

}  // namespace celrast

#include "scene/build/decals.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <tuple>

#include "assets/animation/skeleton/plain_transforms.h"
#include "assets/mesh/vertices.h"
#include "base/disjoint_sets.h"
#include "scene/build/boxes.h"
#include "scene/build/facets.h"

namespace celrast {
namespace {

// As shares of the model's diagonal.
constexpr double kSamePlane = 2e-5;
constexpr double kDecalLift = 1.5e-4;

using VertexPlace = std::tuple<float, float, float>;

VertexPlace place_of(const Float4& position) { return {position.x, position.y, position.z}; }

std::uint32_t vertex_of(const Facet& facet, std::size_t corner) {
  return facet.instance->mesh->indices[facet.first_corner + corner];
}

/// Facets of one mesh and material that lie in one plane and hang together.
struct FlatPatch {
  std::vector<const Facet*> facets;
  Box bounds;
  double area = 0;
};

/// Sorts facets by their planes, and returns the runs that share one.
std::vector<std::span<const Facet>> group_by_plane(std::vector<Facet>& facets, double tolerance) {
  const auto direction = [](const Facet& facet) {
    constexpr double kSteps = 97;  // Odd, so that no common slope falls on the border between two.
    return std::tuple(std::lround(facet.normal.x * kSteps), std::lround(facet.normal.y * kSteps),
                      std::lround(facet.normal.z * kSteps));
  };
  std::ranges::stable_sort(facets, {}, direction);
  std::vector<std::span<const Facet>> planes;
  for (auto first = facets.begin(); first != facets.end();) {
    const auto last =
        std::find_if(first, facets.end(), [&](const Facet& f) { return direction(f) != direction(*first); });
    const Double3 normal = std::ranges::max_element(first, last, {}, &Facet::area)->normal;
    const auto offset = [&](const Facet& facet) { return dot(normal, facet.center()); };
    std::ranges::stable_sort(first, last, {}, offset);
    while (first != last) {
      const auto end =
          std::find_if(first, last, [&](const Facet& f) { return offset(f) > offset(*first) + tolerance; });
      if (end - first > 1) {
        planes.emplace_back(first, end);
      }
      first = end;
    }
  }
  return planes;
}

/// The largest comes first.
std::vector<FlatPatch> join_into_patches(std::span<const Facet> plane) {
  DisjointSets<std::size_t> sets(plane.size());
  std::map<std::tuple<const MeshInstance*, std::size_t, VertexPlace>, std::size_t> first_at;
  for (std::size_t i = 0; i < plane.size(); ++i) {
    const Facet& facet = plane[i];
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const VertexPlace place = place_of(facet.instance->mesh->positions[vertex_of(facet, corner)]);
      sets.join(first_at.try_emplace({facet.instance, facet.material, place}, i).first->second, i);
    }
  }
  std::vector<FlatPatch> patches(plane.size());
  for (std::size_t i = 0; i < plane.size(); ++i) {
    FlatPatch& patch = patches[sets.root(i)];
    patch.facets.push_back(&plane[i]);
    patch.area += plane[i].area;
    patch.bounds.add(box_of(plane[i].corners));
  }
  std::erase_if(patches, [](const FlatPatch& patch) { return patch.facets.empty(); });
  std::ranges::stable_sort(patches, std::greater(), &FlatPatch::area);
  return patches;
}

bool facet_holds(const Facet& facet, const Double3& point) {
  const auto& [a, b, c] = facet.corners;
  const double inner = dot(cross(b - a, c - a), facet.normal) < 0 ? -1 : 1;  // A mirrored node reverses the corners.
  return inner * dot(cross(b - a, point - a), facet.normal) >= 0 &&
         inner * dot(cross(c - b, point - b), facet.normal) >= 0 &&
         inner * dot(cross(a - c, point - c), facet.normal) >= 0;
}

/// Judged by the centres of a few of the decal's facets.
bool lies_on(const FlatPatch& decal, const FlatPatch& wall, double tolerance) {
  constexpr std::size_t kProbes = 8;
  if (decal.area > 0.99 * wall.area || decal.bounds.gap_to(wall.bounds) > tolerance) {
    return false;
  }
  for (std::size_t i = 0; i < decal.facets.size(); i += decal.facets.size() / kProbes + 1) {
    const Double3 probe = decal.facets[i]->center();
    if (std::ranges::any_of(wall.facets, [&](const Facet* facet) { return facet_holds(*facet, probe); })) {
      return true;
    }
  }
  return false;
}

/// How far to move vertices of one instance, in the model's space. They go by their places, so that the faces that
/// adjoin a decal stay joined to it; but at a corner that it shares with its wall, only its own vertex goes.
struct VertexMoves {
  std::map<VertexPlace, Double3> by_place;
  std::map<std::uint32_t, Double3> by_vertex;
};

using DecalMoves = std::map<const MeshInstance*, VertexMoves>;

void add_moves(const FlatPatch& decal, std::span<const FlatPatch* const> walls, double distance, DecalMoves& moves) {
  const MeshInstance* instance = decal.facets.front()->instance;
  std::map<VertexPlace, std::vector<std::uint32_t>> own;
  for (const Facet* facet : decal.facets) {
    for (std::size_t corner = 0; corner < 3; ++corner) {
      own[place_of(instance->mesh->positions[vertex_of(*facet, corner)])].push_back(vertex_of(*facet, corner));
    }
  }
  std::set<VertexPlace> shared;
  for (const FlatPatch* wall : walls) {
    for (std::size_t i = 0; wall->facets.front()->instance == instance && i < 3 * wall->facets.size(); ++i) {
      const std::uint32_t vertex = vertex_of(*wall->facets[i / 3], i % 3);
      if (const auto found = own.find(place_of(instance->mesh->positions[vertex])); found != own.end()) {
        shared.insert(found->first);
        std::erase(found->second, vertex);
      }
    }
  }
  const Double3 move = decal.facets.front()->normal * distance;
  VertexMoves& moved = moves[instance];
  for (const auto& [place, vertices] : own) {
    if (!shared.contains(place)) {
      moved.by_place[place] = moved.by_place[place] + move;
      continue;
    }
    for (const std::uint32_t vertex : vertices) {
      moved.by_vertex[vertex] = move;
    }
  }
}

DecalMoves find_decal_moves(const PosedModel& model) {
  constexpr std::size_t kMostWalls = 256;  // In one plane: the largest patches.
  const double diagonal = diagonal_of(rough_bounds(model));
  std::vector<Facet> facets;
  for_each_facet(model, kEveryFacet, [&](const Facet& facet) { facets.push_back(facet); });
  DecalMoves moves;
  for (const std::span<const Facet> plane : group_by_plane(facets, kSamePlane * diagonal)) {
    const std::vector<FlatPatch> patches = join_into_patches(plane);
    std::vector<int> levels(patches.size());
    for (std::size_t i = 1; i < patches.size(); ++i) {
      std::vector<const FlatPatch*> walls;
      for (std::size_t j = 0; j < std::min(i, kMostWalls); ++j) {
        if (lies_on(patches[i], patches[j], kSamePlane * diagonal)) {
          walls.push_back(&patches[j]);
          levels[i] = std::max(levels[i], levels[j] + 1);
        }
      }
      if (!walls.empty()) {
        add_moves(patches[i], walls, levels[i] * kDecalLift * diagonal, moves);
      }
    }
  }
  return moves;
}

}  // namespace

bool has_decals(const PosedModel& model) { return !find_decal_moves(model).empty(); }

void lift_decals(PosedModel& model) {
  const DecalMoves moves = find_decal_moves(model);
  for (MeshInstance& instance : model.instances) {
    const auto found = moves.find(&instance);
    if (found == moves.end() || instance.to_model.determinant() == 0) {
      continue;
    }
    const auto& [by_place, by_vertex] = found->second;
    const Affine to_mesh = inverse(instance.to_model);
    Mesh mesh = *instance.mesh;
    for (std::uint32_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
      Float4& position = mesh.positions[vertex];
      const auto placed = by_place.find(place_of(position));
      const auto own = by_vertex.find(vertex);
      const Double3 move =
          (placed != by_place.end() ? placed->second : Double3()) + (own != by_vertex.end() ? own->second : Double3());
      position = to_float4(to_double(position) + to_mesh.vector(move), position.w);
    }
    measure_parts(mesh);
    instance.mesh = std::make_shared<const Mesh>(std::move(mesh));
  }
}

}  // namespace celrast

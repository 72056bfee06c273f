#include "assets/formats/three_mf/meshes.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "assets/formats/common/corners.h"
#include "assets/formats/common/positions.h"
#include "assets/formats/three_mf/paint.h"
#include "assets/model/assemble.h"
#include "base/assert.h"

namespace celrast::three_mf {
namespace {

/// Sets the mesh's positions and indices, and returns its origin.
Double3 copy_triangles(const Object& object, TriangleRun run, Mesh& mesh) {
  const auto first = object.indices.begin() + std::ptrdiff_t{3} * run.first;
  mesh.indices.assign(first, first + std::ptrdiff_t{3} * run.count);
  if (mesh.indices.size() >= object.vertices.size()) {
    return round_near_origin(object.vertices, mesh.positions);
  }
  // A small run of a large object takes only the vertices that it uses.
  std::unordered_map<std::uint32_t, std::uint32_t> renumbered;
  std::vector<Double3> used;
  for (std::uint32_t& vertex : mesh.indices) {
    const auto [entry, is_new] = renumbered.try_emplace(vertex, static_cast<std::uint32_t>(used.size()));
    if (is_new) {
      used.push_back(object.vertices[vertex]);
    }
    vertex = entry->second;
  }
  return round_near_origin(used, mesh.positions);
}

/// Splits the mesh's vertices wherever the colours or uvs of its corners differ.
void share_corners(Mesh& mesh) {
  const std::vector<std::uint32_t> points = mesh.indices;
  std::vector<Float4> positions(points.size());
  std::ranges::transform(points, positions.begin(), [&](std::uint32_t point) { return mesh.positions[point]; });
  mesh.positions = std::move(positions);
  std::iota(mesh.indices.begin(), mesh.indices.end(), 0U);
  decode_vertex_colors(mesh.colors);
  merge_corners(mesh, points);
}

}  // namespace

Double3 add_object_mesh(Model& model, Surfaces& surfaces, const ModelPart& part, const Object& object, TriangleRun run,
                        std::uint32_t filament) {
  CELRAST_ASSERT(run.count > 0 && run.first + run.count <= object.indices.size() / 3);
  Mesh mesh;
  const Double3 origin = copy_triangles(object, run, mesh);

  std::vector<std::uint32_t> materials(run.count);
  for (std::size_t i = 0; i < run.count; ++i) {
    const std::size_t triangle = run.first + i;
    const bool has_own = triangle < object.properties.size() && object.properties[triangle].group != kNoGroup;
    const Property& property = has_own ? object.properties[triangle] : object.property;
    const std::optional<Surface> surface =
        property.group != kNoGroup ? surfaces.resolve(part, object, property) : std::nullopt;
    materials[i] = surface ? surface->material : surfaces.filament(filament);
    if (surface && surface->colors) {
      mesh.colors.resize(mesh.indices.size(), {1, 1, 1, 1});
      std::ranges::copy(*surface->colors, &mesh.colors[3 * i]);
    }
    if (surface && surface->uvs) {
      mesh.uvs.resize(mesh.indices.size());
      std::ranges::copy(*surface->uvs, &mesh.uvs[3 * i]);
    }
  }
  if (!mesh.colors.empty() || !mesh.uvs.empty()) {
    share_corners(mesh);
  }

  std::vector<PaintedTriangle> painted;
  for (auto entry = object.paint.lower_bound(run.first);
       entry != object.paint.end() && entry->first < run.first + run.count; ++entry) {
    painted.push_back({entry->first - run.first, entry->second});
  }
  if (!painted.empty()) {
    apply_paint(model, mesh, materials, painted, [&](std::uint32_t number) { return surfaces.filament(number); });
  }
  make_parts(mesh, materials);
  add_mesh(model, std::move(mesh));
  return origin;
}

}  // namespace celrast::three_mf

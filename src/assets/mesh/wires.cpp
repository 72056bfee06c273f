#include "assets/mesh/wires.h"

#include <algorithm>
#include <array>

namespace celrast {
namespace {

/// Two triangles, one at each end, turned half a step against each other and joined by six more. With the ends close
/// together that is an octahedron.
constexpr std::array<std::uint32_t, 3 * kTrianglesPerWire> kCorners{0, 4, 2, 1, 3, 5, 0, 2, 1, 1, 2, 3,
                                                                    2, 4, 3, 3, 4, 5, 4, 0, 5, 5, 0, 1};
constexpr double kSin60 = 0.8660254037844386;
constexpr std::array<std::array<double, 2>, 6> kRing{
    {{1, 0}, {0.5, kSin60}, {-0.5, kSin60}, {-1, 0}, {-0.5, -kSin60}, {0.5, -kSin60}}};

/// Points about touch if they are spread over a surface.
double wire_radius(const Mesh& mesh) {
  Box bounds;
  for (const Float4& position : mesh.positions) {
    bounds.add(to_double(position));
  }
  const double size = length(bounds.high - bounds.low);
  return (size > 0 ? size : 1) * std::min(0.012, 0.6 / std::sqrt(static_cast<double>(mesh.positions.size())));
}

}  // namespace

void add_wire(std::vector<std::uint32_t>& indices, std::uint32_t from, std::uint32_t to) {
  indices.insert(indices.end(), {from, to, to});
}

std::vector<std::uint32_t> point_cloud(std::size_t count) {
  std::vector<std::uint32_t> indices;
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    add_wire(indices, vertex, vertex);
  }
  return indices;
}

void make_wires_solid(Mesh& mesh, VertexSources* sources) {
  const double radius = wire_radius(mesh);
  Mesh solid;
  VertexSources solid_sources;
  for (std::size_t corner = 0; corner < mesh.indices.size(); corner += 3) {
    const auto ends = std::span(mesh.indices).subspan(corner, 2);
    const Double3 line = to_double(mesh.positions[ends[1]]) - to_double(mesh.positions[ends[0]]);
    const Double3 along = line == Double3{} ? Double3{0, 1, 0} : normalize(line);
    const Double3 across = normalize(cross(along, std::abs(along.x) < 0.9 ? Double3{1, 0, 0} : Double3{0, 1, 0}));
    for (const std::uint32_t index : kCorners) {
      solid.indices.push_back(static_cast<std::uint32_t>(solid.positions.size()) + index);
    }
    for (std::size_t i = 0; i < kRing.size(); ++i) {
      const std::uint32_t vertex = ends[i % 2];
      const Double3 outward =
          across * kRing[i][0] + cross(along, across) * kRing[i][1] + along * (i % 2 == 0 ? -0.7 : 0.7);
      solid.positions.push_back(
          to_float4(to_double(mesh.positions[vertex]) + outward * (line == Double3{} ? radius : radius / 2)));
      // A scan's own normals shade it as the surface that it samples.
      const bool has_normal = line == Double3{} && !mesh.normals.empty() && mesh.normals[vertex] != Float4{};
      solid.normals.push_back(has_normal ? mesh.normals[vertex] : to_float4(normalize(outward)));
      for (const auto attribute : {&Mesh::uvs, &Mesh::colors}) {
        if (!(mesh.*attribute).empty()) {
          (solid.*attribute).push_back((mesh.*attribute)[vertex]);
        }
      }
      if (sources != nullptr) {
        solid_sources.push_back((*sources)[vertex]);
      }
    }
  }
  for (const MeshPart& part : mesh.parts) {
    solid.parts.push_back(
        {kTrianglesPerWire * part.first_triangle, kTrianglesPerWire * part.triangle_count, part.material});
  }
  mesh = std::move(solid);
  if (sources != nullptr) {
    *sources = std::move(solid_sources);
  }
}

}  // namespace celrast

// A model that has no faces at all is drawn as its points and lines, made solid.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "assets/mesh/vertices.h"

namespace celrast {

inline constexpr const char* kWiresWarning = "points and lines are not drawn in a model that has faces";

/// Until then, a line from a to b is the triangle (a, b, b), and a point is (a, a, a).
void add_wire(std::vector<std::uint32_t>& indices, std::uint32_t from, std::uint32_t to);

/// A point on each of `count` vertices.
std::vector<std::uint32_t> point_cloud(std::size_t count);

inline constexpr std::uint32_t kTrianglesPerWire = 8;

/// Turns each point into a small octahedron and each line into a thin prism, sized to suit the mesh.
/// `sources`, if not null, follows the vertices.
void make_wires_solid(Mesh& mesh, VertexSources* sources);

}  // namespace celrast

// For formats that give attributes to the corners of faces, and materials to faces in any order.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "assets/mesh/vertices.h"

namespace celrast {

/// Takes a mesh that has a vertex for each corner, and merges the vertices that belong to the same point of the file
/// and have equal attributes. `points` has that point for each vertex. Returns the point of each vertex that is left.
VertexSources merge_corners(Mesh& mesh, std::span<const std::uint32_t> points);

/// Sorts the triangles by material, keeping their order otherwise, and makes a part for each material.
/// `materials` has one entry for each triangle.
void make_parts(Mesh& mesh, std::span<const std::uint32_t> materials);

}  // namespace celrast

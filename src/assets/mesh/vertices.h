// Edits that renumber a mesh's vertices.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "assets/mesh/mesh.h"

namespace celrast {

/// For each vertex after an edit, the one that it was made from.
using VertexSources = std::vector<std::uint32_t>;

inline Float4 to_float4(const Double3& v, float w = 0) {
  const Float3 rounded = to_float(v);
  return {rounded.x, rounded.y, rounded.z, w};
}

inline Double3 to_double(const Float4& v) { return {v.x, v.y, v.z}; }

/// Makes a mesh that came from a file safe to draw. Triangles on a position that is not finite shrink to a point,
/// vertices that nothing uses go, normals get unit length or none, and other values become finite. Returns how many
/// triangles were lost. `sources`, if not null, is set.
std::size_t sanitize_vertices(Mesh& mesh, VertexSources* sources);

/// Gives the corners that meet at a point, in rising order, a value each. No value may be all zero.
using CornerValues = std::function<void(std::span<const std::uint32_t> corners, std::span<Float4> values)>;

/// Fills `attribute` for the vertices where it is zero, and splits those whose corners get different values.
/// `welded` says which vertices are one point. `make_values` is called once for each block of work, so what it returns
/// may keep scratch space. `sources`, if not null, is extended.
void fill_from_corners(Mesh& mesh, std::vector<Float4> Mesh::*attribute, std::span<const std::uint32_t> welded,
                       const std::function<CornerValues()>& make_values, VertexSources* sources);

}  // namespace celrast

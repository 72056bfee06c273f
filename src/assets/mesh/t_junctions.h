// A T-junction is a vertex that lies in the middle of another triangle's edge. The surface is closed there, but the
// edges on the two sides have different ends, so matching edges by their ends takes them all for the rim of a hole.
#pragma once

#include <cstdint>
#include <span>

#include "assets/mesh/mesh.h"

namespace celrast {

/// Joins each open edge that other open edges run along from end to end. `across` is as Mesh::across_edges(), and
/// `welded` has, for each vertex, the first one at the same position.
void join_t_junctions(const Mesh& mesh, std::span<const std::uint32_t> welded, std::span<std::uint32_t> across);

}  // namespace celrast

// Normals and tangents for meshes that lack them.
#pragma once

#include <cstdint>
#include <span>

#include "assets/mesh/vertices.h"

namespace celrast {

enum class NormalMode { kAuto, kSmooth, kFlat };

/// Smoothing groups with a meaning of their own. Triangles of any other group are smooth with each other.
inline constexpr std::uint32_t kFlatGroup = 0;
inline constexpr std::uint32_t kCreaseGroup = 0xFFFFFFFF;  ///< Smooth up to the crease angle.

/// Whether the attribute has a value, other than zero, for every vertex.
bool is_complete(std::span<const Float4> attribute);

/// Gives a normal to each vertex that has none. `groups` is empty or has each triangle's smoothing group, and counts
/// only for NormalMode::kAuto. `sources`, if not null, follows the vertices that are split.
void complete_normals(Mesh& mesh, NormalMode mode, std::span<const std::uint32_t> groups, VertexSources* sources);

/// Gives a tangent to each vertex that has none, as MikkTSpace does: averaged over the triangles that share a
/// position, normal and uv, and split where the uvs are mirrored. `uv_sets` says, for each material,
/// which of the two sets of uvs its normal map follows.
/// `sources` is as for complete_normals().
void complete_tangents(Mesh& mesh, std::span<const int> uv_sets, VertexSources* sources);

/// Whether the triangle from that corner faces away from all three of its normals.
bool faces_away_from_normals(const Mesh& mesh, std::size_t corner);

}  // namespace celrast

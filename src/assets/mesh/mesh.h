#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/lazy.h"
#include "base/vector.h"

namespace celrast {

/// A run of a mesh's triangles that share a material.
struct MeshPart {
  std::uint32_t first_triangle = 0;
  std::uint32_t triangle_count = 0;
  std::uint32_t material = 0;  ///< An index into Model::materials.
  Box bounds;                  ///< Set by measure_parts().
  bool convex = false;         ///< Known to be flat or convex, so it cannot shadow itself. Set by measure_parts().

  /// Whether it is taken for a smooth surface, so that the spurs and teeth of single facets are flaws. The facets of a
  /// coarser part are its shape.
  bool is_fine() const { return triangle_count >= 4096; }
};

/// The box that the uvs of a chart lie in: of triangles that are joined by shared vertices. Laid out like Mesh::uvs.
struct ChartBounds {
  Float4 low;
  Float4 high;
};

/// Indexed triangles. Each attribute is empty or has one finite entry per position, and every index is in range.
struct Mesh {
  static constexpr std::uint32_t kOpenEdge = 0xFFFFFFFF;
  static constexpr std::uint32_t kNoEdge = 0xFFFFFFFE;
  static constexpr std::uint32_t kTwinBit = 0x80000000;

  std::vector<Float4> positions;       ///< w is unused.
  std::vector<Float4> normals;         ///< Unit length. Never empty in a mesh that is drawn.
  std::vector<Float4> uvs;             ///< The first set in x and y, the second in z and w. (0, 0) is bottom-left.
  std::vector<Float4> colors;          ///< Linear RGB, and alpha.
  std::vector<Float4> tangents;        ///< Along +u. +v lies along w * cross(normal, tangent), with w = 1 or -1.
  std::vector<std::uint32_t> indices;  ///< Three per triangle, counter-clockwise from the front.
  std::vector<MeshPart> parts;

  /// For the edge from each corner to the next of its triangle: the far corner of the triangle across that edge.
  /// Vertices at the same position count as one, and winding is ignored. kOpenEdge if there is no such triangle.
  /// An edge inside one part has kTwinBit on one of its two sides. The edges of a collapsed triangle are kNoEdge.
  const std::vector<std::uint32_t>& across_edges() const;
  /// For each vertex of a mesh that has uvs: the part of a texture that a nearest filter may read for its chart.
  const std::vector<ChartBounds>& chart_bounds() const;

  /// The corner in an entry of across_edges(), if it has one.
  static std::optional<std::uint32_t> corner_across(std::uint32_t entry) {
    return entry < kNoEdge ? std::optional(entry & ~kTwinBit) : std::nullopt;
  }

 private:
  Lazy<std::vector<std::uint32_t>> across_edges_;
  Lazy<std::vector<ChartBounds>> chart_bounds_;
};

/// Sets the bounds and convexity of each part.
void measure_parts(Mesh& mesh);

}  // namespace celrast

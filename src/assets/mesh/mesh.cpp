#include "assets/mesh/mesh.h"

#include <algorithm>
#include <span>

#include "base/parallel.h"

namespace celrast {
namespace {

Box bounds_of(const Mesh& mesh, std::span<const std::uint32_t> corners) {
  std::vector<Box> boxes(block_count(corners.size()));
  for_each_block(corners.size(), [&](std::size_t begin, std::size_t end) {
    Float3 low = xyz(mesh.positions[corners[begin]]);
    Float3 high = low;
    for (std::size_t i = begin; i < end; ++i) {
      const Float4& p = mesh.positions[corners[i]];
      low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
    }
    boxes[begin / kBlockSize] = {to_double(low), to_double(high)};
  });
  Box bounds;
  for (const Box& box : boxes) {
    bounds.add(box);
  }
  return bounds;
}

bool is_flat_or_convex(const Mesh& mesh, std::span<const std::uint32_t> corners, const Box& bounds) {
  const double tolerance = 1e-5 * length(bounds.high - bounds.low);
  const auto point = [&](std::uint32_t vertex) { return to_double(xyz(mesh.positions[vertex])); };
  const auto normal_at = [&](std::size_t corner) {
    const Double3 a = point(corners[corner]);
    return normalize(cross(point(corners[corner + 1]) - a, point(corners[corner + 2]) - a));
  };
  std::size_t first = 0;
  while (first < corners.size() && normal_at(first) == Double3{}) {
    first += 3;
  }
  if (first == corners.size()) {
    return true;
  }
  const Double3 plane = normal_at(first);
  if (std::all_of(corners.begin(), corners.end(), [&](std::uint32_t vertex) {
        return std::abs(dot(plane, point(vertex) - point(corners[first]))) <= tolerance;
      })) {
    return true;
  }

  // Every vertex against every face, so only for small meshes.
  constexpr std::size_t kMostTests = 1'500'000;
  if (mesh.parts.size() > 1 || corners.size() / 3 * mesh.positions.size() > kMostTests) {
    return false;
  }
  for (std::size_t corner = first; corner < corners.size(); corner += 3) {
    const Double3 normal = normal_at(corner);
    const double limit = dot(normal, point(corners[corner])) + tolerance;
    if (std::any_of(mesh.positions.begin(), mesh.positions.end(),
                    [&](const Float4& p) { return dot(normal, to_double(xyz(p))) > limit; })) {
      return false;
    }
  }
  // A bowl is convex too, but its rim shadows its inside.
  const std::vector<std::uint32_t>& across = mesh.across_edges();
  return std::find(across.begin(), across.end(), Mesh::kOpenEdge) == across.end();
}

}  // namespace

void measure_parts(Mesh& mesh) {
  for (MeshPart& part : mesh.parts) {
    const auto corners =
        std::span(mesh.indices).subspan(std::size_t{3} * part.first_triangle, std::size_t{3} * part.triangle_count);
    part.bounds = bounds_of(mesh, corners);
    part.convex = is_flat_or_convex(mesh, corners, part.bounds);
  }
}

}  // namespace celrast

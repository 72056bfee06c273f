#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "assets/mesh/mesh.h"

namespace celrast::test {

/// The first promise of assets/mesh.h that a mesh breaks, or nothing.
inline std::string mesh_fault(const Mesh& mesh, std::size_t materials) {
  const std::size_t count = mesh.positions.size();
  const auto finite = [](const Float4& v) { return std::isfinite(double{v.x} + v.y + v.z + v.w); };
  const auto unit = [](const Float4& v) { return std::abs(length(xyz(v)) - 1) < 1e-4F; };
  for (const auto* values : {&mesh.positions, &mesh.normals, &mesh.uvs, &mesh.colors, &mesh.tangents}) {
    if ((!values->empty() && values->size() != count) || !std::all_of(values->begin(), values->end(), finite)) {
      return "an attribute is not finite, or has the wrong length";
    }
  }
  if (mesh.normals.size() != count || !std::all_of(mesh.normals.begin(), mesh.normals.end(), unit) ||
      !std::all_of(mesh.tangents.begin(), mesh.tangents.end(), unit)) {
    return "a normal or tangent is missing or not of unit length";
  }
  if (std::any_of(mesh.indices.begin(), mesh.indices.end(), [&](std::uint32_t i) { return i >= count; })) {
    return "an index is out of range";
  }
  std::size_t triangles = 0;
  for (const MeshPart& part : mesh.parts) {
    if (part.first_triangle != triangles || part.material >= materials || part.bounds.empty()) {
      return "a part is out of place, has no material or has no bounds";
    }
    triangles += part.triangle_count;
  }
  if (3 * triangles != mesh.indices.size()) {
    return "the parts do not cover the triangles";
  }
  const std::vector<std::uint32_t>& across = mesh.across_edges();
  if (across.size() != mesh.indices.size() || std::any_of(across.begin(), across.end(), [&](std::uint32_t entry) {
        return Mesh::corner_across(entry).value_or(0) >= across.size();
      })) {
    return "an edge leads to a corner that is out of range";
  }
  return "";
}

}  // namespace celrast::test

#include "assets/formats/common/corners.h"

#include <algorithm>
#include <array>
#include <map>

#include "assets/mesh/topology.h"
#include "base/assert.h"

namespace celrast {

VertexSources merge_corners(Mesh& mesh, std::span<const std::uint32_t> points) {
  CELRAST_ASSERT(points.size() == mesh.positions.size());
  std::vector<std::vector<Float4>*> attributes{&mesh.normals, &mesh.uvs, &mesh.colors};
  std::erase_if(attributes, [](const std::vector<Float4>* values) { return values->empty(); });
  const auto hash = [&](std::size_t vertex) {
    std::uint64_t mixed = mix_hash(0, points[vertex]);
    for (const std::vector<Float4>* values : attributes) {
      const Float4& value = (*values)[vertex];
      mixed = mix_hash(mix_hash(mixed, xyz(value)), std::bit_cast<std::uint32_t>(value.w));
    }
    return mixed;
  };
  // By their bits, so that a NaN equals itself.
  const auto equal = [&](std::uint32_t a, std::uint32_t b) {
    using Bits = std::array<std::uint32_t, 4>;
    return points[a] == points[b] && std::ranges::all_of(attributes, [&](const std::vector<Float4>* values) {
             return std::bit_cast<Bits>((*values)[a]) == std::bit_cast<Bits>((*values)[b]);
           });
  };
  std::vector<std::uint32_t> renumbered = first_equal(points.size(), hash, equal);

  attributes.push_back(&mesh.positions);
  VertexSources kept;
  for (std::uint32_t vertex = 0; vertex < renumbered.size(); ++vertex) {
    if (renumbered[vertex] != vertex) {
      renumbered[vertex] = renumbered[renumbered[vertex]];
      continue;
    }
    for (std::vector<Float4>* values : attributes) {
      (*values)[kept.size()] = (*values)[vertex];
    }
    renumbered[vertex] = static_cast<std::uint32_t>(kept.size());
    kept.push_back(points[vertex]);
  }
  for (std::vector<Float4>* values : attributes) {
    values->resize(kept.size());
    values->shrink_to_fit();
  }
  for (std::uint32_t& vertex : mesh.indices) {
    vertex = renumbered[vertex];
  }
  return kept;
}

void make_parts(Mesh& mesh, std::span<const std::uint32_t> materials) {
  CELRAST_ASSERT(3 * materials.size() == mesh.indices.size());
  std::map<std::uint32_t, std::uint32_t> places;  // First how many triangles each has, then where its next one goes.
  for (const std::uint32_t material : materials) {
    ++places[material];
  }
  std::uint32_t first = 0;
  for (auto& [material, place] : places) {
    mesh.parts.push_back({first, place, material});
    place = first;
    first += mesh.parts.back().triangle_count;
  }
  if (places.size() > 1) {
    std::vector<std::uint32_t> sorted(mesh.indices.size());
    for (std::size_t triangle = 0; triangle < materials.size(); ++triangle) {
      std::copy_n(&mesh.indices[3 * triangle], 3, &sorted[std::size_t{3} * places[materials[triangle]]++]);
    }
    mesh.indices = std::move(sorted);
  }
}

}  // namespace celrast

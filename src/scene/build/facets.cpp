#include "scene/build/facets.h"

#include <algorithm>

#include "assets/mesh/vertices.h"

namespace celrast {

void for_each_facet(const PosedModel& model, std::size_t most, const std::function<void(const Facet&)>& visit) {
  constexpr std::size_t kLeastOfPart = 16;
  std::size_t total = 0;
  for (const MeshInstance& instance : model.instances) {
    total += instance.mesh->indices.size() / 3;
  }
  for (const MeshInstance& instance : model.instances) {
    const Mesh& mesh = *instance.mesh;
    const double side = instance.to_model.determinant() < 0 ? -1 : 1;
    for (const MeshPart& part : mesh.parts) {
      // An odd step does not keep to the same half of every quad.
      const std::size_t step = std::min(total / most, part.triangle_count / kLeastOfPart) | 1U;
      for (std::size_t i = 0; i < part.triangle_count; i += step) {
        Facet facet{.instance = &instance, .first_corner = 3 * (part.first_triangle + i), .material = part.material};
        for (std::size_t corner = 0; corner < 3; ++corner) {
          facet.corners[corner] =
              instance.to_model.point(to_double(mesh.positions[mesh.indices[facet.first_corner + corner]]));
        }
        const Double3 doubled = cross(facet.corners[1] - facet.corners[0], facet.corners[2] - facet.corners[0]);
        if (const double size = length(doubled); size > 0) {
          facet.normal = doubled * (side / size);
          facet.area = size / 2 * static_cast<double>(step);
          visit(facet);
        }
      }
    }
  }
}

Box rough_bounds(const PosedModel& model) {
  Box bounds;
  for (const MeshInstance& instance : model.instances) {
    for (const MeshPart& part : instance.mesh->parts) {
      for (const Double3& corner : part.bounds.corners()) {
        bounds.add(part.bounds.empty() ? Box() : Box{instance.to_model.point(corner), instance.to_model.point(corner)});
      }
    }
  }
  return bounds;
}

}  // namespace celrast

#include "scene/auto/creases.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "assets/mesh/vertices.h"
#include "scene/build/facets.h"

namespace celrast {

bool looks_machined(const PosedModel& model) {
  constexpr std::size_t kMostFacets = 50'000;
  constexpr double kFlatCosine = 0.9999;  // 0.8 degrees.
  constexpr double kSharpCosine = 0.77;   // 40 degrees, where ink begins to draw.
  const auto is_painted = [&](const MeshInstance& instance) {
    return std::ranges::any_of(instance.mesh->parts, [&](const MeshPart& part) {
      return model.materials[part.material].maps.contains("texture");
    });
  };
  if (std::ranges::any_of(model.instances, is_painted)) {
    return false;
  }
  // CAD programs cut planes, cylinders and cones into pairs of triangles that lie in one plane.
  double area = 0;
  double planar_area = 0;
  bool has_crease = false;
  for_each_facet(model, kMostFacets, [&](const Facet& facet) {
    const Mesh& mesh = *facet.instance->mesh;
    const std::vector<std::uint32_t>& across = mesh.across_edges();
    bool planar = false;
    for (std::size_t edge = 0; edge < 3; ++edge) {
      if (const std::optional<std::uint32_t> far = Mesh::corner_across(across[facet.first_corner + edge])) {
        const Double3& from = facet.corners[edge];
        const Double3 along = facet.corners[(edge + 1) % 3] - from;
        const Double3 own = normalize(cross(along, facet.corners[(edge + 2) % 3] - from));
        const Double3 other = normalize(
            cross(facet.instance->to_model.point(to_double(mesh.positions[mesh.indices[*far]])) - from, along));
        planar = planar || dot(own, other) > kFlatCosine;
        has_crease = has_crease || dot(own, other) < kSharpCosine;
      }
    }
    area += facet.area;
    planar_area += planar ? facet.area : 0;
  });
  return has_crease && planar_area > 0.6 * area;
}

}  // namespace celrast

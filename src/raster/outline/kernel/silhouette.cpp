#include "raster/outline/kernel/silhouette.h"

#include "raster/geometry/kernel/geometry.h"
#include "raster/outline/hull.h"
#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

float width_at(const Layer& layer, std::uint32_t vertex) {
  const Map& map = layer.material->outline->width_map;
  if (!map) {
    return 1;
  }
  const Float4 uv = layer.mesh->uvs.empty() ? Float4{} : layer.mesh->uvs[vertex];
  return sample(*map.texture, place(map.placement, {{{uv.x, uv.y}, {uv.z, uv.w}}}), map.placement.filter)
      .xyz.y.lanes()[0];
}

}  // namespace

void bin_outline(Binner& binner, const Chunk& chunk) {
  const Layer& layer = binner.layer();
  const Float4* positions = layer.mesh->positions.data();
  const std::uint32_t* all_indices = layer.mesh->indices.data();
  const bool open_edges = layer.material->outline->open_edges;
  for_each_vector(*layer.mesh, chunk, [&](std::uint32_t first, const std::uint32_t* indices, Mask real) {
    const int last_lane = std::popcount(real.bits()) - 1;
    const std::uint32_t* across = layer.across_edges + std::size_t{3} * first;
    std::array<Vec3, 3> corners;
    for (int corner = 0; corner < 3; ++corner) {
      corners[corner] = load_points(positions, [&](int lane) { return indices[3 * lane + corner]; });
    }

    std::array<std::uint32_t, 3> found{};
    std::array<std::uint32_t, 3> own_side_clearer{};
    std::array<std::uint32_t, 3> edge_on{};
    for (int corner = 0; corner < 3; ++corner) {
      Lanes<std::int32_t> others;
      for (int lane = 0; lane < kLanes; ++lane) {
        others[lane] = static_cast<std::int32_t>(across[3 * std::min(lane, last_lane) + corner]);
      }
      const Int other = Int::load(others.data());
      const Mask shared = other > -1;
      others = max(other, Int(0)).lanes();

      const Vec3& from = corners[corner];
      const Vec3 to_eye = Vec3(xyz(layer.eye)) - (from - layer.pivot) * layer.eye.w;
      const Vec3 normal = cross(corners[(corner + 1) % 3] - from, to_eye);
      const Float own_side = dot(normal, corners[(corner + 2) % 3] - from);
      const Float other_side =
          only(shared, dot(normal, load_points(positions, [&](int lane) { return all_indices[others[lane]]; }) - from));
      // A triangle seen edge-on is on neither side, and leaves it to its neighbour.
      const Mask one_side = ((own_side > 0.0F) | (other_side > 0.0F)) ^ ((own_side < 0.0F) | (other_side < 0.0F));
      const Mask wanted = open_edges ? shared | (other == static_cast<std::int32_t>(Mesh::kOpenEdge)) : shared;
      found[corner] = (real & wanted & one_side).bits();
      edge_on[corner] = (shared & ((own_side == 0.0F) | (other_side == 0.0F))).bits();
      own_side_clearer[corner] = (abs(own_side) >= abs(other_side)).bits();
    }

    for_each_bit(found[0] | found[1] | found[2], [&](int lane) {
      const std::uint32_t* vertices = indices + 3 * lane;
      for (int corner = 0; corner < 3; ++corner) {
        if ((found[corner] >> lane & 1U) != 0) {
          const std::uint32_t other = across[3 * lane + corner];
          bin_hull_edge(binner,
                        {.triangle = first + lane,
                         .corner = corner,
                         .inner_vertex = (own_side_clearer[corner] >> lane & 1U) != 0 ? vertices[(corner + 2) % 3]
                                                                                      : all_indices[other],
                         .open = other == Mesh::kOpenEdge,
                         .edge_on = (edge_on[corner] >> lane & 1U) != 0,
                         .widths = {width_at(layer, vertices[corner]), width_at(layer, vertices[(corner + 1) % 3])}});
        }
      }
    });
  });
}

}  // namespace celrast::CELRAST_ISA

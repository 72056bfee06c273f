#include "assets/animation/skeleton/rest_points.h"

#include <algorithm>

#include "assets/mesh/vertices.h"

namespace celrast {
namespace {

RestPoints rest_points_of_node(const NodePose& rest, std::size_t index) {
  const Model& model = rest.model();
  const Node& node = model.nodes[index];
  const ModelMesh& source = model.meshes[node.mesh.value()];
  RestPoints points{index};
  points.positions.reserve(source.mesh->positions.size());
  points.carriers.assign(source.mesh->positions.size(), static_cast<std::uint32_t>(index));
  if (!node.skin) {
    for (const Float4& position : source.mesh->positions) {
      points.positions.push_back(rest.to_model[index].point(to_double(position)));
    }
    return points;
  }
  const Skin& skin = model.skins[*node.skin];
  const std::vector<Affine> joints = joint_matrices(skin, rest.to_model);
  const std::size_t count = source.influences_per_vertex;
  for (std::size_t i = 0; i < points.carriers.size(); ++i) {
    const Influence heaviest = std::ranges::max(std::span(source.influences).subspan(source.sources[i] * count, count),
                                                {}, &Influence::weight);
    const Double3 position = to_double(source.mesh->positions[i]);
    points.positions.push_back(heaviest.weight > 0 ? joints[heaviest.joint].point(position) : position);
    if (heaviest.weight > 0) {
      points.carriers[i] = static_cast<std::uint32_t>(skin.joints[heaviest.joint]);
    }
  }
  return points;
}

}  // namespace

std::shared_ptr<const std::vector<RestPoints>> rest_points(const Model& model) {
  return model.derived.get("rest points", [&] {
    const std::shared_ptr<const NodePose> rest = rest_pose(model);
    auto all = std::make_shared<std::vector<RestPoints>>();
    for (std::size_t node = 0; node < model.nodes.size(); ++node) {
      if (model.nodes[node].mesh && model.nodes[node].in_scene) {
        all->push_back(rest_points_of_node(*rest, node));
      }
    }
    return all;
  });
}

}  // namespace celrast

// A model's vertices at rest, each with the node that carries it: what a body is measured from.
#pragma once

#include <vector>

#include "assets/animation/skeleton/node_pose.h"

namespace celrast {

/// The vertices of one node's mesh.
struct RestPoints {
  std::size_t node = 0;
  std::vector<Double3> positions;  ///< In the model's space.
  /// For each vertex: the joint with the most weight on it, or the mesh's own node if it has no skin.
  std::vector<std::uint32_t> carriers;
};

/// Of every mesh in the scene. Made once for each model.
std::shared_ptr<const std::vector<RestPoints>> rest_points(const Model& model);

}  // namespace celrast

// From a model, a clip and a time to meshes that are ready to draw.
#pragma once

#include <memory>
#include <vector>

#include "assets/animation/names.h"

namespace celrast {

struct MeshInstance {
  std::shared_ptr<const Mesh> mesh;
  Affine to_model;
};

/// A model in one pose, ready to draw.
struct PosedModel {
  std::vector<MeshInstance> instances;
  std::vector<ModelMaterial> materials;  ///< With the expressions' changes. Every part's index is in range.
  std::vector<ModelCamera> cameras;
  std::vector<Affine> nodes;  ///< From each of Model::nodes to the model.
};

/// Throws PoseError, with the nearest valid name, for an unknown animation, expression or node.
/// Meshes that the pose does not change are shared between calls.
PosedModel pose_model(const Model& model, const Pose& pose);

/// Whether the clips of the pose's animation files can be played on the model.
bool clips_fit(const Model& model, const Pose& pose);

}  // namespace celrast

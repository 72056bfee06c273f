// From a model, a clip and a time to meshes that are ready to draw.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "assets/mesh/normals.h"
#include "assets/model/model.h"

namespace celrast {

struct MeshInstance {
  std::shared_ptr<const Mesh> mesh;
  Affine to_model;
};

/// What a scene asks of a model.
struct Pose {
  std::optional<std::string> animation;       ///< A clip's name or number; none for the rest pose.
  double time = 0;                            ///< Seconds, clamped to the clip.
  std::vector<std::string> hide;              ///< Node names, or patterns with * and ?. Children go with a node.
  std::map<std::string, double> expressions;  ///< VRM expressions or morph targets by name, with their weights.
  NormalMode normals = NormalMode::kAuto;
  bool tangents = false;  ///< Whether meshes need tangents.
  bool rewind = false;    ///< Whether to turn over the triangles that face away from their own normals.
};

/// A model in one pose, ready to draw.
struct PosedModel {
  std::vector<MeshInstance> instances;
  std::vector<ModelMaterial> materials;  ///< With the expressions' changes. Every part's index is in range.
  std::vector<ModelCamera> cameras;
};

/// Throws Error, with the nearest valid name, for an unknown animation, expression or node.
/// Meshes that the pose does not change are shared between calls.
PosedModel pose_model(const Model& model, const Pose& pose);

/// The clip with that name or number. Throws Error.
ClipInfo find_clip(const Model& model, const std::string& animation);

}  // namespace celrast

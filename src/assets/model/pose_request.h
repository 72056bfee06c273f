// What a scene asks of a model.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "assets/mesh/normals.h"
#include "assets/model/model.h"
#include "celrast/error.h"

namespace celrast {

/// The named poses of a humanoid.
enum class Stance { kRest, kRelaxed, kA, kT };

/// Pairs of a humanoid bone and the name of the node that it is, in the model or in an animation file; or of a node of
/// an animation file and the model's node that follows it.
using BoneMap = std::vector<std::pair<std::string, std::string>>;

/// Whatever is added here must be added to Fingerprint::pose().
struct Pose {
  std::optional<std::string> animation;       ///< A clip's name or number in list_clips(); none for no clip.
  double time = 0;                            ///< Seconds, clamped to the clip.
  std::vector<std::string> hide;              ///< Node names, or patterns with * and ?. Children go with a node.
  std::map<std::string, double> expressions;  ///< VRM expressions or morph targets by name, with their weights.
  NormalMode normals = NormalMode::kAuto;
  bool tangents = false;  ///< Whether meshes need tangents.
  bool rewind = false;    ///< Whether to turn over the triangles that face away from their own normals.

  std::vector<std::shared_ptr<const Model>> animation_files;  ///< Their clips come before the model's own.
  BoneMap bone_map;
  Stance stance = Stance::kRest;         ///< For the bones that the clip leaves alone.
  std::map<std::string, Double3> bones;  ///< Degrees about X, Y and Z, on top of the clip.
  std::optional<Double3> look_at;        ///< In the model's space.
  bool physics = false;                  ///< Whether spring bones swing.
  Double3 down{0, -1, 0};                ///< The way that gravity pulls them, in the model's space.

  std::optional<std::string> scene;    ///< A name or a number; none for the file's default.
  std::optional<std::string> variant;  ///< Of its materials, likewise.
};

/// A pose that a model cannot take.
class PoseError : public Error {
 public:
  /// `scene_key` is a string literal.
  PoseError(std::string_view scene_key, const std::string& message) : Error(message), key(scene_key) {}

  std::string_view key;  ///< The object's key that is at fault.
};

}  // namespace celrast

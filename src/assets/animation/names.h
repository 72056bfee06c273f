// Finds the things that a Pose names. Each function throws PoseError, with the nearest valid name, for an unknown one.
#pragma once

#include <span>

#include "assets/model/model_data.h"
#include "assets/model/pose_request.h"

namespace celrast {

/// The clips of the pose's animation files, in order, and then the model's own. A file's only clip, or its only one
/// that is more than a pose, is named after the file. A name that an earlier file has taken becomes "FILE/NAME".
std::vector<ClipInfo> list_clips(const Model& model, const Pose& pose);

/// The name that each clip of list_clips() has in its own file.
std::vector<std::string> own_clip_names(const Model& model, const Pose& pose);

/// The clip with that name or number in list_clips(), or else with that name in its own file.
ClipInfo find_clip(const Model& model, const Pose& pose, const std::string& animation);

/// The clip that a pose plays.
struct PlayedClip {
  const Model* source = nullptr;  ///< The posed model, or one of the pose's animation files.
  std::size_t index = 0;
  double time = 0;  ///< The pose's, clamped to the clip.

  const Clip& clip() const { return source->clips[index]; }
  const std::string& own_name() const { return source->info.animations[index].name; }
  double duration() const { return source->info.animations[index].duration; }
};

/// None for a pose that plays no clip.
std::optional<PlayedClip> played_clip(const Model& model, const Pose& pose);

/// By its name, or else by its name or an alias in any letter case. Null if there is none.
const Expression* expression_named(const Model& model, std::string_view name);
const Expression& find_expression(const Model& model, const std::string& name);

/// For each node, whether it is in the pose's scene.
std::vector<bool> nodes_in_scene(const Model& model, const Pose& pose);

/// For each node, whether it is outside that scene, or it or an ancestor matches one of the patterns of `hide`.
std::vector<bool> hidden_nodes(const Model& model, const Pose& pose);

/// The index in Model::variants of the one with that name or number.
std::size_t find_variant(const Model& model, const std::string& name);

/// Throws the error for a name that is no node's and no humanoid bone's. `key` is the scene key that gave it.
[[noreturn]] void throw_unknown_bone(const Model& model, std::string_view key, const std::string& name);

/// Checks that each entry of the pose's `bone_map` names something in the model or its animation files.
void check_bone_map(const Model& model, const Pose& pose);

}  // namespace celrast

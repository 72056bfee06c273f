#pragma once

#include <memory>
#include <optional>

#include "assets/animation/pose.h"
#include "assets/model/model.h"
#include "scene/keys/keys.h"
#include "scene/keys/pose_keys.h"

namespace celrast {

/// `attach`: the index of another object, and the name of its node or humanoid bone.
struct Attachment {
  std::size_t object = 0;
  std::string node;
};

/// One of `[[objects]]`. The values point into the scene's document, and are null where it has none.
struct ObjectKeys {
  const Value* mesh = nullptr;
  std::optional<int> shape;  ///< An index into shape_names().
  int segments = 0;
  const Value* material = nullptr;
  const Value* style = nullptr;
  const Value* materials = nullptr;  ///< A table of names and tables.
  const Value* styles = nullptr;     ///< A table of patterns, each with a name or a table.
  bool auto_style = false;
  double outline_scale = 1;
  bool decals = false;
  Affine to_world;
  std::optional<Box> bounds;  ///< In the model's space: only the vertices inside count for framing.
  Pose pose;
  PoseLinks links;
  std::optional<Attachment> attach;
  bool cast_shadows = true;
  bool receive_shadows = true;

  const Value* table = nullptr;
  std::shared_ptr<const Model> model;  ///< What `mesh` or `shape` gives, once it is loaded.

  /// The place of a key, or of the object if it lacks that key.
  Location where(std::string_view key = {}) const;
};

ObjectKeys read_object(Keys& keys);

}  // namespace celrast

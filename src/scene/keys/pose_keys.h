// The keys of an object that pose its model.
#pragma once

#include <optional>
#include <vector>

#include "assets/model/pose_request.h"
#include "scene/keys/keys.h"

namespace celrast {

/// The keys that need no other part of the scene.
Pose read_pose(Keys& keys);

/// The keys that refer to other files and to places in the world. They reach the Pose once those are known.
struct PoseLinks {
  std::vector<Value> animation_files;  ///< Paths.
  std::optional<Double3> look_at;      ///< In the world.
  bool looks_at_camera = false;
};

PoseLinks read_pose_links(Keys& keys);

}  // namespace celrast

// Playing a clip in place: the object is moved back by as much as its root has travelled.
#pragma once

#include "scene/build/objects.h"

namespace celrast {

/// Where the object stands when it has this pose: where its keys say, unless it plays in place. Throws Error.
Affine to_world_in_pose(const SceneObject& object, const Pose& pose);

/// In the world, for the clip that an object is playing and the time that it is at.
struct RootTravel {
  Double3 whole;   ///< Over the ground, from the clip's start to its end.
  Double3 so_far;  ///< The part of that up to now.
  Double3 seen;    ///< How far the root has moved in the picture since the start, with its bob and sway.
};

RootTravel root_travel(const SceneObject& object);

}  // namespace celrast

// What a figure's pose and its draws need to know of the scene round it.
#pragma once

#include <span>

#include "raster/frame/frame.h"
#include "scene/build/scene_object.h"

namespace celrast {

/// Brings the point that an object looks at, and the pull of gravity, into its model's space.
void relate_pose_to_world(SceneObject& object);

/// Makes the objects with `look_at = "camera"` look at this one. Returns whether there are any; they must then be
/// posed again.
bool look_at_camera(std::span<SceneObject> objects, const Camera& camera);

/// Gives a posed object's draws the axes of its head, and marks those that others show through. `names` has the name of
/// each draw's material in the model's file.
void finish_figure_draws(const SceneObject& object, std::span<Draw> draws, std::span<const std::string_view> names);

}  // namespace celrast

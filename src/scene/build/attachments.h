// `attach`: objects that are carried by a node of another.
#pragma once

#include <span>
#include <vector>

#include "scene/build/scene_object.h"

namespace celrast {

/// Sets each attached object's `holder`. One whose key is wrong is recorded as a problem, and left without.
void find_holders(std::span<SceneObject> objects, Problems& problems);

/// The objects' indices, each after that of its holder.
std::vector<std::size_t> holders_first(std::span<const SceneObject> objects);

/// Moves an attached object to where its holder, in its present pose, has it. Any other object stays.
void follow_holder(std::span<const SceneObject> objects, SceneObject& object);

/// Whether a clip that the series plays on another object moves this one.
bool is_carried(std::span<const SceneObject> objects, const SceneObject& object);

}  // namespace celrast

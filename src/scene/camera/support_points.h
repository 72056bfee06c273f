// The few vertices that decide how a scene is framed.
#pragma once

#include <span>
#include <vector>

#include "scene/build/objects.h"

namespace celrast {

/// For each direction, the vertex of the objects that lies farthest that way, in the world; or nothing, if they have no
/// vertices. An object that is playing counts in the poses of its whole clip, whichever it is in now.
///
/// Recent answers are remembered, so the pictures of a series do the work once. Thread-safe.
std::vector<Double3> support_points(std::span<const SceneObject> objects, std::span<const Double3> directions);

/// The same for the poses that the objects are in now.
std::vector<Double3> present_support_points(std::span<const SceneObject> objects, std::span<const Double3> directions);

}  // namespace celrast

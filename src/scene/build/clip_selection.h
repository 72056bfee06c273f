// The clips that a series asks for by name, and what each object plays in them.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "scene/build/scene_object.h"
#include "scene/build/shot.h"

namespace celrast {

struct ClipSelection {
  std::vector<SeriesClip> clips;
  /// For each object, its SceneObject::clips. In a clip that it lacks, it goes on with its own animation, if it has
  /// one.
  std::vector<std::vector<ObjectClip>> by_object;
  std::vector<std::string> errors;
};

/// Matches the shot's `clips` and `once`. Without `clips`, the series has the one clip `longest`. The answer is the
/// same for every picture of a series, so it is worked out once.
std::shared_ptr<const ClipSelection> select_clips(std::span<const SceneObject> objects, const Shot& shot,
                                                  const ClipInfo& longest);

}  // namespace celrast

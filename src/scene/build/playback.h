// Which clip each object plays in one picture of a series, and where in it.
#pragma once

#include "scene/build/objects.h"
#include "scene/build/shot.h"

namespace celrast {

struct Playback {
  std::vector<SeriesClip> clips;  ///< All those of the series; empty if it plays none.
  double duration = 0;            ///< Of the longest clip in use in this picture.
};

/// Whether its model has clips, or it has been given those of other files.
bool has_clips(const SceneObject& object);

/// Sets the animation and time of the objects that the shot moves, and their place if it plays them in place.
Playback play_shot(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene, Problems& problems);

}  // namespace celrast

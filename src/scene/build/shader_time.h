// The time that users' shaders see.
#pragma once

#include <vector>

#include "scene/build/playback.h"

namespace celrast {

/// play_shot() for a scene that has shaders. If no model has a clip, the shaders alone play, for one second.
Playback play_shot_with_shaders(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene,
                                Problems& problems);

/// `duration` and `once` are those of the clip that the shot's frames are spread over.
void set_shader_time(const Shot& shot, double duration, bool once, Frame& frame);

}  // namespace celrast

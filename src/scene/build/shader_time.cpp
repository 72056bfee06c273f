#include "scene/build/shader_time.h"

#include <algorithm>
#include <cmath>

namespace celrast {

Playback play_shot_with_shaders(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene,
                                Problems& problems) {
  if (!shot.plays() || shot.animation || !shot.clips.empty() || std::ranges::any_of(objects, has_clips)) {
    return play_shot(objects, shot, scene, problems);
  }
  Playback playback = play_shot(objects, {}, scene, problems);
  playback.duration = 1;
  playback.clips = {{"time", playback.duration}};
  return playback;
}

void set_shader_time(const Shot& shot, double duration, bool once, Frame& frame) {
  constexpr double kShadertoyFramesPerSecond = 60;
  frame.time = shot.time.value_or(duration * shot.frame / std::max(shot.frames - (once ? 1 : 0), 1));
  frame.number = shot.time ? std::round(*shot.time * kShadertoyFramesPerSecond) : shot.frame;
}

}  // namespace celrast

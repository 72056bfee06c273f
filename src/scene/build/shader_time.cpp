#include "scene/build/shader_time.h"

#include <algorithm>
#include <cmath>

#include "assets/animation/names.h"

namespace celrast {

Playback play_shot_with_shaders(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene,
                                Problems& problems) {
  const auto is_still = [](const SceneObject& object) {
    return !object.keys.model || list_clips(*object.keys.model, object.keys.pose).empty();
  };
  if (!shot.plays() || shot.animation || !shot.clips.empty() || !std::ranges::all_of(objects, is_still)) {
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

#include "scene/build/playback.h"

#include <algorithm>
#include <cmath>

#include "celrast/error.h"
#include "scene/build/clip_selection.h"
#include "scene/build/in_place.h"

namespace celrast {
namespace {

bool is_posed(const SceneObject& object) { return object.keys.model && object.keys.pose.animation; }

/// Gives the shot's animation to every object whose model has it.
void choose_named_clip(std::vector<SceneObject>& objects, const std::string& name, Problems& problems) {
  std::vector<std::pair<Location, std::string>> failures;
  bool found = false;
  for (SceneObject& object : objects) {
    if (has_clips(object)) {
      try {
        find_clip(*object.keys.model, object.keys.pose, name);
        object.keys.pose.animation = name;
        found = true;
      } catch (const Error& error) {
        failures.emplace_back(object.keys.where(), error.what());
      }
    }
  }
  for (std::size_t i = 0; !found && i < failures.size(); ++i) {
    problems.error(failures[i].first, failures[i].second);
  }
}

/// Sets how long each object plays, and returns the longest clip in use.
ClipInfo start_clips(std::vector<SceneObject>& objects, const Shot& shot, Problems& problems) {
  // A time with no clip named means the first one.
  const bool first_clips =
      shot.plays() && !shot.animation && shot.clips.empty() && std::ranges::none_of(objects, is_posed);
  std::optional<ClipInfo> longest;
  for (SceneObject& object : objects) {
    Pose& pose = object.keys.pose;
    if (!pose.animation && (first_clips || pose.time > 0) && has_clips(object)) {
      pose.animation.emplace("0");
    }
    if (is_posed(object)) {
      try {
        ClipInfo clip = find_clip(*object.keys.model, pose, pose.animation.value_or(""));
        object.playing = shot.plays() ? clip.duration : 0;
        if (!longest || clip.duration > longest->duration) {
          longest = {clip.name.empty() ? pose.animation.value_or("") : clip.name, clip.duration};
        }
      } catch (const Error& error) {
        problems.error(object.keys.where("animation"), error.what());
        pose.animation.reset();  // Or posing would report it again.
      }
    }
  }
  return longest.value_or(ClipInfo());
}

/// Tells each object what it plays in each clip of the series, and starts the one numbered `present`.
void assign_clips(std::vector<SceneObject>& objects, const ClipSelection& selection, std::size_t present) {
  for (std::size_t i = 0; i < selection.by_object.size(); ++i) {
    SceneObject& object = objects[i];
    object.clips = selection.by_object[i];
    if (!object.clips.empty()) {
      object.keys.pose.animation = object.clips[present].animation;
      object.playing = object.clips[present].duration;
    }
  }
}

void set_time(SceneObject& object, const Shot& shot, double duration, bool once) {
  double& time = object.keys.pose.time;
  time = shot.time.value_or(time);
  if (shot.frames > 1) {
    time = once ? std::min(time + duration * shot.frame / (shot.frames - 1), object.playing)
                : std::fmod(time + duration * shot.frame / shot.frames, object.playing);
  }
}

}  // namespace

bool has_clips(const SceneObject& object) {
  return object.keys.model &&
         !(model_info(*object.keys.model).animations.empty() && object.keys.pose.animation_files.empty());
}

Playback play_shot(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene, Problems& problems) {
  if (shot.plays() && std::ranges::none_of(objects, has_clips)) {
    // A model or an animation file that could not be read may have had one.
    if (!problems.any_errors()) {
      problems.error({scene.source}, "there is no animation to play; --animation-file takes clips from another file");
    }
    return {};
  }
  if (shot.animation) {
    choose_named_clip(objects, *shot.animation, problems);
  }
  const ClipInfo longest = start_clips(objects, shot, problems);
  if (!shot.plays()) {
    return {.duration = longest.duration};
  }
  const std::shared_ptr<const ClipSelection> selection =
      shot.clips.empty() && shot.once.empty()
          ? std::make_shared<const ClipSelection>(ClipSelection{.clips = {{longest.name, longest.duration}}})
          : select_clips(objects, shot, longest);
  for (const std::string& error : selection->errors) {
    problems.error({scene.source}, error);
  }
  Playback playback{.clips = selection->clips};
  if (shot.clip >= std::ssize(playback.clips)) {
    if (!playback.clips.empty()) {
      problems.error({scene.source}, "the clips changed while the pictures were drawn");
    }
    return {};
  }
  assign_clips(objects, *selection, shot.clip);
  playback.duration = playback.clips[shot.clip].duration;
  for (SceneObject& object : objects) {
    if (object.playing > 0) {
      set_time(object, shot, playback.duration, playback.clips[shot.clip].once);
    }
    if (shot.in_place && has_clips(object)) {
      object.standing = object.keys.to_world;
      try {
        object.keys.to_world = to_world_in_pose(object, object.keys.pose);
      } catch (const Error& error) {
        problems.error(object.keys.where(), error.what());
      }
    }
  }
  return playback;
}

}  // namespace celrast

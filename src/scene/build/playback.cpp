#include "scene/build/playback.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/text.h"
#include "celrast/error.h"
#include "scene/build/in_place.h"

namespace celrast {
namespace {

bool has_clips(const SceneObject& object) {
  return object.keys.model &&
         !(model_info(*object.keys.model).animations.empty() && object.keys.pose.animation_files.empty());
}

bool is_posed(const SceneObject& object) { return object.keys.model && object.keys.pose.animation; }

/// An object's clips. One that has no name, or the name of an earlier one, goes by its number.
std::vector<ClipInfo> named_clips(const SceneObject& object) {
  std::vector<ClipInfo> clips =
      has_clips(object) ? list_clips(*object.keys.model, object.keys.pose) : std::vector<ClipInfo>();
  std::set<std::string> taken{""};
  for (std::size_t i = 0; i < clips.size(); ++i) {
    if (!taken.insert(clips[i].name).second) {
      clips[i].name = std::to_string(i);
    }
  }
  return clips;
}

/// The clips of all the objects, by name.
class ClipCatalog {
 public:
  explicit ClipCatalog(std::span<const SceneObject> objects) {
    std::map<std::string, std::size_t> places;
    for (const SceneObject& object : objects) {
      for (const ClipInfo& clip : named_clips(object)) {
        const auto [place, added] = places.try_emplace(clip.name, clips_.size());
        SeriesClip& known = added ? clips_.emplace_back(SeriesClip{clip.name}) : clips_[place->second];
        known.duration = std::max(known.duration, clip.duration);
      }
    }
  }

  /// In the order of the patterns, and then of the files, each once. A name that a clip has is taken as it stands.
  std::vector<SeriesClip> match(std::span<const std::string> patterns, std::string_view option, const Location& scene,
                                Problems& problems) const {
    std::vector<SeriesClip> chosen;
    std::vector<bool> taken(clips_.size());
    for (const std::string& pattern : patterns) {
      const bool is_name = std::ranges::count(clips_, pattern, &SeriesClip::name) > 0;
      bool found = false;
      for (std::size_t i = 0; i < clips_.size(); ++i) {
        if (is_name ? clips_[i].name == pattern
                    : matches_pattern(pattern, clips_[i].name) || pattern == std::to_string(i)) {
          found = true;
          if (!taken[i]) {
            taken[i] = true;
            chosen.push_back(clips_[i]);
          }
        }
      }
      if (!found) {
        std::vector<std::string_view> names(clips_.size());
        std::ranges::transform(clips_, names.begin(), &SeriesClip::name);
        problems.error({scene.source},
                       std::string(option) + ": no clip matches " + quote(pattern) + did_you_mean(pattern, names));
      }
    }
    return chosen;
  }

 private:
  std::vector<SeriesClip> clips_;
};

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

/// Tells each object that has clips what it plays in each clip of the series, and starts the shot's. In a clip that it
/// lacks, it goes on with its own animation, if it has one.
void cast_clips(std::vector<SceneObject>& objects, std::span<const SeriesClip> series, std::size_t present) {
  for (SceneObject& object : objects) {
    const std::vector<ClipInfo> own = named_clips(object);
    for (std::size_t i = 0; !own.empty() && i < series.size(); ++i) {
      const auto found = std::ranges::find(own, series[i].name, &ClipInfo::name);
      object.parts.push_back(found == own.end() ? Part{object.keys.pose.animation, object.playing}
                                                : Part{found->name, found->duration});
    }
    if (!object.parts.empty()) {
      object.keys.pose.animation = object.parts[present].animation;
      object.playing = object.parts[present].duration;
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

Playback play_shot(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene, Problems& problems) {
  if (shot.plays() && std::ranges::none_of(objects, has_clips)) {
    if (std::ranges::all_of(objects, [](const SceneObject& o) { return o.keys.model != nullptr; })) {
      problems.error({scene.source}, "there is no animation to play");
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
  Playback playback{.clips = {{longest.name, longest.duration}}};
  if (!shot.clips.empty() || !shot.once.empty()) {
    const ClipCatalog catalog(objects);
    if (!shot.clips.empty()) {
      playback.clips = catalog.match(shot.clips, "--clips", scene, problems);
    }
    const std::vector<SeriesClip> ending = catalog.match(shot.once, "--once", scene, problems);
    for (SeriesClip& clip : playback.clips) {
      clip.once = std::ranges::count(ending, clip.name, &SeriesClip::name) > 0;
    }
  }
  if (shot.clip >= std::ssize(playback.clips)) {
    if (!playback.clips.empty()) {
      problems.error({scene.source}, "the clips changed while the pictures were drawn");
    }
    return {};
  }
  if (!shot.clips.empty()) {
    cast_clips(objects, playback.clips, shot.clip);
  }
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

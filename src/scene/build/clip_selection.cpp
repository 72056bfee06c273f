#include "scene/build/clip_selection.h"

#include <algorithm>
#include <map>
#include <set>

#include "assets/model/model_data.h"
#include "base/text.h"
#include "scene/build/fingerprint.h"

namespace celrast {
namespace {

/// An object's clips. One that has no name, or the name of an earlier one, goes by its number.
std::vector<ClipInfo> named_clips(const SceneObject& object) {
  std::vector<ClipInfo> clips =
      object.keys.model ? list_clips(*object.keys.model, object.keys.pose) : std::vector<ClipInfo>();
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
      if (!object.keys.model) {
        continue;
      }
      const std::vector<ClipInfo> clips = named_clips(object);
      const std::vector<std::string> own_names = own_clip_names(*object.keys.model, object.keys.pose);
      for (std::size_t i = 0; i < clips.size(); ++i) {
        const auto [place, added] = places.try_emplace(clips[i].name, clips_.size());
        SeriesClip& known = added ? clips_.emplace_back(SeriesClip{clips[i].name}) : clips_[place->second];
        known.duration = std::max(known.duration, clips[i].duration);
        by_own_name_.try_emplace(own_names[i], place->second);
      }
    }
  }

  /// In the order of the patterns, and then of the files, each once.
  std::vector<SeriesClip> match(std::span<const std::string> patterns, std::string_view option,
                                std::vector<std::string>& errors) const {
    std::vector<SeriesClip> chosen;
    std::vector<bool> taken(clips_.size());
    for (const std::string& pattern : patterns) {
      const std::vector<std::size_t> found = find(pattern);
      for (const std::size_t i : found) {
        if (!taken[i]) {
          taken[i] = true;
          chosen.push_back(clips_[i]);
        }
      }
      if (found.empty()) {
        std::vector<std::string_view> names(clips_.size());
        std::ranges::transform(clips_, names.begin(), &SeriesClip::name);
        errors.push_back(std::string(option) + ": no clip matches " + quote(pattern) + did_you_mean(pattern, names));
      }
    }
    return chosen;
  }

 private:
  /// A name that a clip has is taken as it stands. Its name in its own file is tried last.
  std::vector<std::size_t> find(const std::string& pattern) const {
    const bool is_name = std::ranges::count(clips_, pattern, &SeriesClip::name) > 0;
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < clips_.size(); ++i) {
      if (is_name ? clips_[i].name == pattern
                  : matches_pattern(pattern, clips_[i].name) || pattern == std::to_string(i)) {
        found.push_back(i);
      }
    }
    if (const auto own = by_own_name_.find(pattern); found.empty() && !pattern.empty() && own != by_own_name_.end()) {
      found.push_back(own->second);
    }
    return found;
  }

  std::vector<SeriesClip> clips_;
  std::map<std::string, std::size_t> by_own_name_;  ///< The first clip with each.
};

std::vector<ObjectClip> object_clips(const SceneObject& object, std::span<const SeriesClip> series) {
  std::map<std::string, double> durations;
  for (const ClipInfo& clip : named_clips(object)) {
    durations.try_emplace(clip.name, clip.duration);
  }
  std::vector<ObjectClip> clips;
  for (std::size_t i = 0; !durations.empty() && i < series.size(); ++i) {
    const auto own = durations.find(series[i].name);
    clips.push_back(own == durations.end() ? ObjectClip{object.keys.pose.animation, object.playing}
                                           : ObjectClip{own->first, own->second});
  }
  return clips;
}

ClipSelection make_selection(std::span<const SceneObject> objects, const Shot& shot, const ClipInfo& longest) {
  ClipSelection selection{.clips = {{longest.name, longest.duration}}};
  const ClipCatalog catalog(objects);
  if (!shot.clips.empty()) {
    selection.clips = catalog.match(shot.clips, "--clips", selection.errors);
    for (const SceneObject& object : objects) {
      selection.by_object.push_back(object_clips(object, selection.clips));
    }
  }
  std::set<std::string> ending;
  for (const SeriesClip& clip : catalog.match(shot.once, "--once", selection.errors)) {
    ending.insert(clip.name);
  }
  for (SeriesClip& clip : selection.clips) {
    clip.once = ending.contains(clip.name);
  }
  return selection;
}

}  // namespace

std::shared_ptr<const ClipSelection> select_clips(std::span<const SceneObject> objects, const Shot& shot,
                                                  const ClipInfo& longest) {
  Fingerprint key;
  key.text("clip selection").text(longest.name).plain(longest.duration);
  for (const std::vector<std::string>* patterns : {&shot.clips, &shot.once}) {
    key.plain(patterns->size());
    for (const std::string& pattern : *patterns) {
      key.text(pattern);
    }
  }
  const Model* cache_owner = nullptr;
  for (const SceneObject& object : objects) {
    const Model* model = object.keys.model.get();
    const Pose& pose = object.keys.pose;
    key.plain(model != nullptr ? model->serial : 0).plain(pose.animation_files.size());
    for (const std::shared_ptr<const Model>& file : pose.animation_files) {
      key.plain(file->serial);
    }
    key.plain(pose.animation.has_value()).text(pose.animation.value_or("")).plain(object.playing);
    if (cache_owner == nullptr && model != nullptr && !(model->clips.empty() && pose.animation_files.empty())) {
      cache_owner = model;
    }
  }
  const auto make = [&] { return std::make_shared<const ClipSelection>(make_selection(objects, shot, longest)); };
  return cache_owner != nullptr ? cache_owner->derived.get(key.bytes(), make) : make();
}

}  // namespace celrast

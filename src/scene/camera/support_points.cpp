#include "scene/camera/support_points.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "base/checksum.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "scene/build/attachments.h"
#include "scene/build/fingerprint.h"
#include "scene/build/in_place.h"
#include "scene/camera/support_search.h"

namespace celrast {
namespace {

/// The object's pose, without what changes over a series. `carried` is is_carried().
Pose steady_pose(const SceneObject& object, bool carried) {
  Pose pose = object.keys.pose;
  pose.tangents = false;
  if (object.playing > 0 || !object.clips.empty()) {
    pose.time = 0;
  }
  if (object.playing > 0 || !object.clips.empty() || carried) {
    pose.look_at.reset();  // The point moves in the model's space when the object does.
  }
  return pose;
}

/// At least 24 a second for clips of up to 8 seconds. The usual frame counts divide it, so their poses are among these.
int clip_steps(double duration) { return 48 * static_cast<int>(std::clamp(std::ceil(duration / 2), 1.0, 4.0)); }

/// Adds what is attached to an object, and to that in turn, where the object is at `time` of its clip. The poses are
/// put in `kept`, since the search points into them until it has run.
void add_carried(std::span<const SceneObject> objects, const SceneObject& holder, const PosedModel& posed,
                 const Affine& to_world, double time, SupportSearch& search, std::deque<PosedModel>& kept) {
  for (const SceneObject& object : objects) {
    if (object.holder && &objects[object.holder->object] == &holder) {
      Pose pose = steady_pose(object, true);
      pose.time = object.playing > 0 ? std::fmod(time, object.playing) : pose.time;
      const PosedModel& own = kept.emplace_back(pose_model(*object.keys.model, pose));
      const Affine carried = object.holder->to_world(to_world, posed);
      search.add(own, carried, object.keys.bounds);
      add_carried(objects, object, own, carried, time, search, kept);
    }
  }
}

std::vector<Double3> search_series(std::span<const SceneObject> objects, std::span<const Double3> directions) {
  SupportSearch search(directions);
  std::vector<std::vector<const SceneObject*>> groups;  // Objects that play the same clip.
  std::unordered_map<std::string, std::size_t> group_of;
  bool any_carried = false;
  for (const SceneObject& object : objects) {
    if (is_carried(objects, object)) {
      any_carried = true;
    } else if (object.playing > 0) {
      const std::string key = Fingerprint().pose(*object.keys.model, steady_pose(object, false)).bytes();
      const std::size_t group = group_of.try_emplace(key, groups.size()).first->second;
      groups.resize(group_of.size());
      groups[group].push_back(&object);
    } else {
      search.add(*object.posed, object.keys.to_world, object.keys.bounds);
    }
  }
  search.run();
  for (const std::vector<const SceneObject*>& group : groups) {
    const SceneObject& first = *group.front();
    Pose pose = steady_pose(first, false);
    pose.physics = pose.physics && first.playing <= limits::kPhysicsSeconds;
    const int steps = clip_steps(first.playing);
    for (int step = 0; step <= steps; ++step) {
      pose.time = first.playing * step / steps;
      const PosedModel posed = pose_model(*first.keys.model, pose);
      std::deque<PosedModel> carried;
      for (const SceneObject* object : group) {
        const Affine to_world = to_world_in_pose(*object, pose);
        search.add(posed, to_world, object->keys.bounds);
        if (any_carried) {
          add_carried(objects, *object, posed, to_world, pose.time, search, carried);
        }
      }
      search.run();
    }
  }
  return search.points();
}

/// The objects as they are in one of the series' clips.
std::vector<SceneObject> in_clip(std::span<const SceneObject> objects, std::size_t clip) {
  std::vector<SceneObject> copies(objects.begin(), objects.end());
  for (SceneObject& object : copies) {
    if (!object.clips.empty()) {
      object.keys.pose.animation = object.clips[clip].animation;
      object.keys.pose.time = 0;
      object.playing = object.clips[clip].duration;
      object.clips.clear();
      object.keys.to_world = to_world_in_pose(object, object.keys.pose);
      object.posed = std::make_shared<PosedModel>(pose_model(*object.keys.model, object.keys.pose));
    }
  }
  for (const std::size_t index : holders_first(copies)) {
    follow_holder(copies, copies[index]);
  }
  return copies;
}

std::vector<Double3> search_clips(std::span<const SceneObject> objects, std::span<const Double3> directions) {
  std::size_t clips = 0;
  for (const SceneObject& object : objects) {
    clips = std::max(clips, object.clips.size());
  }
  if (clips == 0) {
    return search_series(objects, directions);
  }
  std::vector<std::vector<Double3>> by_clip(clips);
  for_each_index(clips, [&](std::size_t clip) { by_clip[clip] = search_series(in_clip(objects, clip), directions); });
  std::vector<Double3> best;
  for (const std::vector<Double3>& points : by_clip) {
    if (best.empty()) {
      best = points;
    }
    for (std::size_t d = 0; d < points.size(); ++d) {
      best[d] = dot(points[d], directions[d]) > dot(best[d], directions[d]) ? points[d] : best[d];
    }
  }
  return best;
}

/// All that an object's support points depend on, and nothing that changes from picture to picture. It is a checksum,
/// since a scene may have a million objects.
std::uint64_t summary_of(const SceneObject& object, bool carried) {
  Fingerprint question;
  Pose pose = steady_pose(object, carried);
  if (!object.clips.empty()) {
    pose.animation.reset();
  }
  question.pose(*object.keys.model, pose).plain(object.clips.size()).plain(object.clips.empty() ? object.playing : 0);
  question.plain(object.standing.has_value())
      .plain(carried ? Affine{} : object.standing.value_or(object.keys.to_world));
  question.plain(object.holder.has_value()).plain(object.holder.value_or(Holder{}));
  question.plain(object.keys.bounds.value_or(Box())).plain(object.keys.decals);
  for (const ObjectClip& clip : object.clips) {
    question.plain(clip.animation.has_value()).text(clip.animation.value_or("")).plain(clip.duration);
  }
  return crc64_of(question.bytes());
}

/// The latest answers of search_clips().
class RecentAnswers {
 public:
  struct Entry {
    std::string question;
    /// The question holds their addresses, which mean nothing once a model is gone.
    std::vector<std::weak_ptr<const Model>> models;
    std::vector<Double3> points;
  };

  std::optional<std::vector<Double3>> find(const std::string& question) {
    const std::scoped_lock lock(mutex_);
    for (const Entry& entry : entries_) {
      if (entry.question == question && std::ranges::none_of(entry.models, [](auto& m) { return m.expired(); })) {
        return entry.points;
      }
    }
    return std::nullopt;
  }

  void add(Entry entry) {
    constexpr std::size_t kEntries = 64;
    constexpr std::size_t kBytes = std::size_t{16} << 20U;
    const std::scoped_lock lock(mutex_);
    bytes_ += entry.question.size();
    entries_.push_front(std::move(entry));
    while (entries_.size() > kEntries || (bytes_ > kBytes && entries_.size() > 1)) {
      bytes_ -= entries_.back().question.size();
      entries_.pop_back();
    }
  }

 private:
  std::mutex mutex_;
  std::deque<Entry> entries_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::vector<Double3> support_points(std::span<const SceneObject> objects, std::span<const Double3> directions) {
  static RecentAnswers recent;
  Fingerprint question;
  question.plain(objects.size());
  for (const SceneObject& object : objects) {
    question.plain(summary_of(object, is_carried(objects, object)));
  }
  for (const Double3& direction : directions) {
    question.plain(direction);
  }
  if (std::optional<std::vector<Double3>> known = recent.find(question.bytes())) {
    return std::move(*known);
  }
  // No lock is held here: posing runs TBB tasks, and a thread that waits for them may take up another picture.
  RecentAnswers::Entry entry{.question = question.bytes(), .points = search_clips(objects, directions)};
  for (const SceneObject& object : objects) {
    entry.models.emplace_back(object.keys.model);
  }
  std::vector<Double3> points = entry.points;
  recent.add(std::move(entry));
  return points;
}

std::vector<Double3> present_support_points(std::span<const SceneObject> objects, std::span<const Double3> directions) {
  SupportSearch search(directions);
  for (const SceneObject& object : objects) {
    search.add(*object.posed, object.keys.to_world, object.keys.bounds);
  }
  search.run();
  return search.points();
}

}  // namespace celrast

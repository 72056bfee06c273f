#include "scene/build/animation_files.h"

#include <algorithm>

#include "assets/animation/pose.h"

namespace celrast {

AnimationFiles load_animation_files(std::span<const Value> paths, Sources& sources, Problems& problems) {
  AnimationFiles files;
  for (const Value& path : paths) {
    std::shared_ptr<const Model> file = sources.model(path);
    if (file && file->clips.empty()) {
      problems.error(path.location, file->info.files.at(0).string() + ": the file has no animation");
    } else if (file) {
      files.push_back(std::move(file));
    }
  }
  return files;
}

void use_animation_files(ObjectKeys& object, AnimationFiles files) {
  if (!files.empty()) {
    object.pose.animation_files = std::move(files);
    object.pose.animation = object.pose.animation.value_or("0");
  }
}

void share_animation_files(std::span<const std::string> paths, std::span<ObjectKeys* const> objects, Sources& sources,
                           Problems& problems) {
  std::vector<Value> values;
  for (const std::string& path : paths) {
    values.push_back({path, {}});
  }
  const AnimationFiles files = load_animation_files(values, sources, problems);
  if (files.empty()) {
    return;
  }
  ObjectKeys* likeliest = nullptr;
  bool used = false;
  for (ObjectKeys* object : objects) {
    if (!object->model) {
      continue;
    }
    likeliest =
        likeliest == nullptr || object->model->nodes.size() > likeliest->model->nodes.size() ? object : likeliest;
    Pose pose = object->pose;
    pose.animation_files = files;
    if (clips_fit(*object->model, pose)) {
      // The scene's choice of clip gives way, unless it can only mean one of the new ones.
      const std::vector<ClipInfo>& own = object->model->info.animations;
      if (!object->pose.animation_files.empty() ||
          std::ranges::find(own, pose.animation, &ClipInfo::name) != own.end()) {
        object->pose.animation.reset();
      }
      use_animation_files(*object, files);
      used = true;
    }
  }
  if (!used && likeliest != nullptr) {
    use_animation_files(*likeliest, files);  // Posing it will say why they do not fit.
  }
}

}  // namespace celrast

#include "scene/build/attachments.h"

#include <algorithm>
#include <numeric>

#include "assets/animation/landmarks.h"
#include "base/limits.h"

namespace celrast {
namespace {

/// How many holders there are above an object; above limits::kNesting if they go round in a circle.
int holder_depth(std::span<const SceneObject> objects, std::size_t index) {
  int depth = 0;
  for (const auto* holder = &objects[index].holder; holder->has_value() && depth <= limits::kNesting; ++depth) {
    holder = &objects[(*holder)->object].holder;
  }
  return depth;
}

}  // namespace

void find_holders(std::span<SceneObject> objects, Problems& problems) {
  for (SceneObject& object : objects) {
    if (!object.keys.attach) {
      continue;
    }
    const auto& [index, name] = *object.keys.attach;
    if (index >= objects.size()) {
      problems.error(object.keys.where("attach"), "there is no object " + std::to_string(index) +
                                                      " to attach to: the scene has " + std::to_string(objects.size()) +
                                                      ", and indices start at 0");
      continue;
    }
    const ObjectKeys& holder = objects[index].keys;
    if (!holder.model) {
      continue;
    }
    try {
      const std::optional<std::size_t> node = find_node_or_bone(*holder.model, holder.pose, name);
      if (!node) {
        throw_unknown_bone(*holder.model, "attach", name);
      }
      object.holder = {index, *node, socket_of(*holder.model, holder.pose, name) * object.keys.to_world};
    } catch (const Error& error) {
      problems.error(object.keys.where("attach"), error.what());
    }
  }
  for (std::size_t i = 0; i < objects.size(); ++i) {
    if (holder_depth(objects, i) > limits::kNesting) {
      problems.error(objects[i].keys.where("attach"),
                     "\"attach\" goes in a circle, or deeper than the limit of " + std::to_string(limits::kNesting));
      objects[i].holder.reset();
    }
  }
}

std::vector<std::size_t> holders_first(std::span<const SceneObject> objects) {
  std::vector<std::size_t> order(objects.size());
  std::iota(order.begin(), order.end(), 0);
  if (std::ranges::any_of(objects, [](const SceneObject& object) { return object.holder.has_value(); })) {
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return holder_depth(objects, i); });
  }
  return order;
}

void follow_holder(std::span<const SceneObject> objects, SceneObject& object) {
  if (object.holder && objects[object.holder->object].posed) {
    const SceneObject& holder = objects[object.holder->object];
    object.keys.to_world = object.holder->to_world(holder.keys.to_world, *holder.posed);
  }
}

bool is_carried(std::span<const SceneObject> objects, const SceneObject& object) {
  if (!object.holder) {
    return false;
  }
  const SceneObject& holder = objects[object.holder->object];
  return holder.playing > 0 || !holder.clips.empty() || is_carried(objects, holder);
}

}  // namespace celrast

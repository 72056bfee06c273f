#include "scene/build/figures.h"

#include <algorithm>

#include "assets/animation/landmarks.h"
#include "assets/animation/skeleton/plain_transforms.h"
#include "base/text.h"

namespace celrast {

void relate_pose_to_world(SceneObject& object) {
  ObjectKeys& keys = object.keys;
  if (keys.links.look_at) {
    keys.pose.look_at = inverse(keys.to_world).point(*keys.links.look_at);
  }
  // A carried object tilts from frame to frame, and each new pull would start its springs' history afresh.
  if (keys.pose.physics && !object.holder) {
    keys.pose.down = normalize(inverse(keys.to_world).vector({0, -1, 0}));
  }
}

bool look_at_camera(std::span<SceneObject> objects, const Camera& camera) {
  // An orthographic camera sees along parallel lines, as one very far away does.
  const Double3 eye = camera.position - camera.forward * (camera.orthographic ? 1e4 * camera.half_height : 0);
  bool any = false;
  for (SceneObject& object : objects) {
    if (object.keys.links.looks_at_camera) {
      object.keys.links.look_at = eye;
      any = true;
    }
  }
  return any;
}

void finish_figure_draws(const SceneObject& object, std::span<Draw> draws, std::span<const std::string_view> names) {
  const ObjectKeys& keys = object.keys;
  const Affine head = keys.to_world * head_axes(*keys.model, keys.pose, object.posed->nodes);
  std::vector<std::string_view> veils;
  for (Draw& draw : draws) {
    draw.head_left = to_float(normalize(head.x));
    draw.head_forward = to_float(normalize(head.z));
    veils.insert(veils.end(), draw.material->show_through.begin(), draw.material->show_through.end());
  }
  std::ranges::sort(veils);
  veils.erase(std::unique(veils.begin(), veils.end()), veils.end());
  for (std::size_t i = 0; i < draws.size(); ++i) {
    draws[i].veil = draws[i].material->show_through.empty() &&
                    std::ranges::any_of(veils, [&](std::string_view veil) { return matches_pattern(veil, names[i]); });
  }
}

}  // namespace celrast

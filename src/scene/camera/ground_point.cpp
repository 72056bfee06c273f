#include "scene/camera/ground_point.h"

#include <utility>

#include "scene/build/boxes.h"
#include "scene/camera/support_points.h"

namespace celrast {

Double3 ground_point(std::span<const SceneObject> objects) {
  static constexpr std::array<Double3, 5> kSidesAndDown{{{1, 0, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 0, -1}, {0, -1, 0}}};
  std::vector<SceneObject> at_rest(objects.begin(), objects.end());
  for (SceneObject& object : at_rest) {
    // Each object that plays gets a series of one clip, which is its pose without any.
    object.keys.to_world = std::exchange(object.standing, std::nullopt).value_or(object.keys.to_world);
    object.clips.assign(object.keys.pose.animation || !object.clips.empty() ? 1 : 0, ObjectClip());
    if (object.holder) {
      object.keys.bounds = Box();  // Nothing of it counts.
    }
  }
  const Box box = box_of(support_points(at_rest, kSidesAndDown));
  if (box.empty()) {
    return {};
  }
  Double3 point = at_rest.front().keys.to_world.origin;
  if (point.x < box.low.x || point.x > box.high.x || point.z < box.low.z || point.z > box.high.z) {
    point = box.center();
  }
  return {point.x, box.low.y, point.z};
}

LocalProjection::LocalProjection(const Frame& frame, const Double3& point)
    : right_(frame.camera.right), down_(-frame.camera.up) {
  const Camera& camera = frame.camera;
  const Double3 offset = point - camera.position;
  const double depth = camera.orthographic ? 1 : std::max(dot(offset, camera.forward), camera.near);
  pixel_ = 2 * camera.half_height * depth / frame.height;
  place_ = {frame.width / 2.0 + to_screen(offset).x, frame.height / 2.0 + to_screen(offset).y};
}

ScreenOffset LocalProjection::to_screen(const Double3& offset) const {
  return {dot(offset, right_) / pixel_, dot(offset, down_) / pixel_};
}

Double3 LocalProjection::to_world(const ScreenOffset& offset) const {
  return (right_ * offset.x + down_ * offset.y) * pixel_;
}

}  // namespace celrast

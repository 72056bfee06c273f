#include "scene/build/in_place.h"

#include "assets/animation/root_motion.h"
#include "scene/build/fingerprint.h"

namespace celrast {
namespace {

std::shared_ptr<const RootMotion> root_motion_of(const SceneObject& object, Pose pose) {
  const Model& model = *object.keys.model;
  const Affine& to_world = object.keys.to_world;
  // The world's height, as a direction in the model.
  const Double3 up = normalize(Double3{to_world.x.y, to_world.y.y, to_world.z.y});
  pose.time = 0;
  pose.tangents = false;
  pose.look_at.reset();
  return model.derived.get(Fingerprint().text("root motion").pose(model, pose).plain(up).bytes(),
                           [&] { return std::make_shared<RootMotion>(model, pose, up); });
}

}  // namespace

Affine to_world_in_pose(const SceneObject& object, const Pose& pose) {
  if (!object.standing) {
    return object.keys.to_world;
  }
  const std::shared_ptr<const RootMotion> motion = root_motion_of(object, pose);
  Affine to_world = *object.standing;
  to_world.origin = to_world.point(-(motion->start_offset() + motion->travel_at(pose.time)));
  return to_world;
}

RootTravel root_travel(const SceneObject& object) {
  const std::shared_ptr<const RootMotion> motion = root_motion_of(object, object.keys.pose);
  const Affine& to_world = object.keys.to_world;
  const double time = object.keys.pose.time;
  const Double3 so_far = to_world.vector(motion->travel_at(time));
  const Double3 moved = to_world.vector(motion->root_offset_at(time));
  return {to_world.vector(motion->travel()), so_far, object.standing ? moved - so_far : moved};
}

}  // namespace celrast

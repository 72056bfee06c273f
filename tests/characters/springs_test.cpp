#include "assets/animation/spring_history.h"
#include "characters/figure.h"

namespace celrast::test {
namespace {

/// An avatar with a lock of hair, 0.2 long, that lies along `way` from the head at (0, 1.5, 0).
Figure with_lock(const Double3& way) {
  Figure figure = solid_figure();
  figure.add("lock", "head", {});
  figure.add("tip", "lock", way * 0.2);
  return figure;
}

std::shared_ptr<const Model> sprung(const Figure& figure, const std::string& joint, const std::string& spring = "",
                                    const std::string& collider = "'shape': {}") {
  return model_of(
      "a.vrm",
      figure.vrm(
          "", fmt::format(
                  ", 'VRMC_springBone': {{'colliders': [{{'node': {}, {}}}], 'colliderGroups': [{{'colliders': [0]}}], "
                  "'springs': [{{'joints': [{{'node': {}, {}}}, {{'node': {}}}]{}}}]}}",
                  figure.index("head"), collider, figure.index("lock"), joint, figure.index("tip"), spring)));
}

Double3 lock_of(const std::shared_ptr<const Model>& model, Pose pose) {
  pose.physics = true;
  const Posed posed(model, pose);
  return posed.at("tip") - posed.at("lock");
}

TEST_CASE("springs: at rest a joint lies along the sum of its stiffness and gravity") {
  const auto model = sprung(with_lock({1, 0, 0}), "'stiffness': 3, 'gravityPower': 4, 'dragForce': 0");
  CHECK(lock_of(model, {}) == Near({0.12, -0.16, 0}, 1e-4));
  CHECK(lock_of(model, {.down = {0, 0, 1}}) == Near({0.12, 0, 0.16}, 1e-4));
  CHECK(Posed(model, {}).at("tip") == Near(0.2, 1.5, 0));
}

TEST_CASE("springs: a moving joint follows the specification's steps") {
  Figure figure = with_lock({0, -1, 0});
  figure.move("hips", {2, 1, 0});
  const std::string joint = "'stiffness': 0.5, 'gravityPower': 0.1, 'dragForce': 0.2";
  const auto model = sprung(figure, joint);
  Double3 tail{0, 1.3, 0};
  Double3 before = tail;
  double widest = 0;
  for (int step = 1; step <= 90; ++step) {
    const Double3 head{2 * std::min(step / 60.0, 1.0), 1.5, 0};
    const Double3 free = tail + (tail - before) * 0.8 + Double3{0, -0.6 / 60, 0};
    before = std::exchange(tail, head + normalize(free - head) * 0.2);
    widest = std::max(widest, std::abs(tail.x - head.x));
    CHECK(lock_of(model, {.animation = "Act", .time = step / 60.0}) == Near(tail - head, 1e-5));
  }
  CHECK(widest > 0.1);
  // With the hips as its centre, it does not feel them move.
  CHECK(lock_of(sprung(figure, joint, ", 'center': 0"), {.animation = "Act", .time = 0.5}) == Near(0, -0.2, 0));
}

TEST_CASE("springs: a tail rests on its collider") {
  const auto lock_on = [](const std::string& collider) {
    return lock_of(sprung(with_lock({1, 0, 0}), "'stiffness': 0, 'gravityPower': 0.05, 'hitRadius': 0.05",
                          ", 'colliderGroups': [0]", collider),
                   {});
  };
  const auto extended = [](const std::string& shape) {
    return "'shape': {}, 'extensions': {'VRMC_springBone_extended_collider': {'shape': {" + shape + "}}}";
  };
  // The head, the tail and the centre make a triangle with three sides of 0.2.
  const Near resting({0.2 * std::sqrt(0.75), -0.1, 0}, 1e-3);
  CHECK(lock_on("'shape': {'sphere': {'offset': [0, -0.2, 0], 'radius': 0.15}}") == resting);
  CHECK(lock_on("'shape': {'capsule': {'offset': [0, -0.2, -1], 'tail': [0, -0.2, 3], 'radius': 0.15}}") == resting);
  CHECK(lock_on(extended("'plane': {'offset': [0, -0.15, 0], 'normal': [0, 1, 0]}")) == resting);
  // Inside a ball round its rest, the tail again comes to 0.2 from the centre: 60° down.
  CHECK(lock_on(extended("'sphere': {'offset': [0.2, 0, 0], 'radius': 0.25, 'inside': true}")) ==
        Near({0.1, -0.2 * std::sqrt(0.75), 0}, 1e-3));
}

TEST_CASE("springs: VRM 0.x swings every node under a root, in Unity's axes") {
  const Figure figure = with_lock({0, -1, 0});
  const auto model = model_of(
      "a.vrm",
      figure.glb(fmt::format(
          "'VRM': {{'secondaryAnimation': {{'boneGroups': [{{'bones': [{}], 'stiffiness': 4, 'gravityPower': 3, "
          "'gravityDir': {{'x': 0, 'y': 0, 'z': 1}}}}]}}}}",
          figure.index("lock"))));
  // Unity's +Z is ahead of the avatar, as ours is. The last node leans further, from where its parent leans.
  CHECK(lock_of(model, {}) == Near({0, -0.16, 0.12}, 1e-4));
  CHECK(-Posed(model, {.physics = true})["tip"].y == Near(normalize(Double3{0, -3.2, 5.4}), 1e-3));
}

TEST_CASE("springs: a frame is the same whichever came before it, and a series takes each step once") {
  const auto model = sprung(with_lock({0, -1, 0}), "'stiffness': 0.5, 'dragForce': 0.05");
  int steps = 0;
  const auto motion = [&](double time) {
    ++steps;
    NodePose pose(*model);
    pose.states[0].translation.x = std::sin(5 * time);
    pose.update_all();
    return pose;
  };
  const auto tip_at = [&](const SpringHistory& history, int frame) {
    NodePose pose = motion(frame / 24.0);
    history.apply(frame / 24.0, pose, motion);
    return pose.position(find_node(*model, "tip").value());
  };
  const SpringHistory in_order(*model, {0, -1, 0});
  std::vector<Double3> tips(300);
  for (int frame = 0; frame < 300; ++frame) {
    tips[frame] = tip_at(in_order, frame);
  }
  CHECK(steps <= 300 + 300 * 60 / 24);
  const SpringHistory shuffled(*model, {0, -1, 0});
  for (const int frame : {299, 7, 150, 149, 12, 0, 298}) {
    CHECK(tip_at(shuffled, frame) == tips[frame]);
  }
}

}  // namespace
}  // namespace celrast::test

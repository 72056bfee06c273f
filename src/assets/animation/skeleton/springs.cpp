#include "assets/animation/skeleton/springs.h"

#include <algorithm>

#include "base/assert.h"

namespace celrast {
namespace {

/// VRM 0.x gives the last joint of a chain a tail this many metres long.
constexpr double kLastTailLength = 0.07;

/// A collider in the model's space.
class PlacedCollider {
 public:
  PlacedCollider(const Collider& collider, const Affine& to_model)
      : start_(to_model.point(collider.start)),
        along_(to_model.vector(collider.end - collider.start)),
        radius_(collider.radius * scale_of(to_model)),
        inside_(collider.inside) {
    const double squared = dot(along_, along_);
    per_along_ = squared > 0 ? along_ * (1 / squared) : Double3{};
    if (collider.normal) {
      normal_ = normalize(to_model.for_normals().vector(*collider.normal));
    }
  }

  /// The least move that clears a ball, if it needs one.
  std::optional<Double3> push(const Double3& center, double radius) const {
    Double3 offset = center - start_;
    if (normal_) {
      const double gap = dot(offset, *normal_) - radius;
      return gap < 0 ? std::optional(*normal_ * -gap) : std::nullopt;
    }
    offset = offset - along_ * std::clamp(dot(offset, per_along_), 0.0, 1.0);
    const double limit = inside_ ? std::max(radius_ - radius, 0.0) : radius_ + radius;
    if ((dot(offset, offset) < limit * limit) == inside_) {
      return std::nullopt;
    }
    return normalize(offset) * limit - offset;
  }

 private:
  Double3 start_;
  Double3 along_;
  Double3 per_along_;  ///< Its dot product with an offset from the start is the share of the way to the end.
  double radius_;
  bool inside_;
  std::optional<Double3> normal_;
};

Double3 from_center(const SpringJoint& joint, const NodePose& pose, const Double3& tail) {
  return joint.center ? pose.to_model[*joint.center].point(tail) : tail;
}

/// Takes tails from the model's space to that of their joints' centres, which are mostly one and the same node.
class ToCenter {
 public:
  Double3 operator()(const SpringJoint& joint, const NodePose& pose, const Double3& tail) {
    if (joint.center && joint.center != center_) {
      center_ = joint.center;
      inverse_ = inverse(pose.to_model[*center_]);
    }
    return joint.center ? inverse_.point(tail) : tail;
  }

 private:
  std::optional<std::size_t> center_;
  Affine inverse_;
};

}  // namespace

Springs::Springs(const Model& model, const Double3& down) : model_(model) {
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  const Quaternion tilt = shortest_turn({0, -1, 0}, down);
  for (const SpringJoint& joint : model.avatar.springs) {
    const Double3 offset = rest->position(joint.node) - rest->parent_to_model(joint.node).origin;
    const Double3 tail =
        joint.tail ? rest->position(*joint.tail) : rest->position(joint.node) + normalize(offset) * kLastTailLength;
    rest_tails_.push_back(inverse(rest->to_model[joint.node]).vector(tail - rest->position(joint.node)));
    gravity_.push_back(tilt * joint.gravity);
    if (swung_.empty() || joint.node > swung_.back()) {
      for (std::size_t node = joint.node, end = subtree_end(model, node); node < end; ++node) {
        swung_.push_back(node);
      }
    }
  }
}

template <class TailOf>
void Springs::swing(NodePose& pose, const TailOf& tail_of) const {
  const std::vector<SpringJoint>& joints = model_.avatar.springs;
  std::size_t next = 0;
  for (const std::size_t node : swung_) {
    pose.update(node);
    if (next < joints.size() && joints[next].node == node) {
      Affine& to_model = pose.to_model[node];
      const Affine swing =
          to_affine(shortest_turn(to_model.vector(rest_tails_[next]), tail_of(next) - to_model.origin));
      to_model = {swing.vector(to_model.x), swing.vector(to_model.y), swing.vector(to_model.z), to_model.origin};
      ++next;
    }
  }
  CELRAST_ASSERT(next == joints.size());
}

void Springs::advance(NodePose& pose, SpringTails& tails, double least_drag) const {
  const Avatar& avatar = model_.avatar;
  std::vector<PlacedCollider> colliders;
  colliders.reserve(avatar.colliders.size());
  for (const Collider& collider : avatar.colliders) {
    colliders.emplace_back(collider, pose.to_model[collider.node]);
  }
  ToCenter to_center;
  swing(pose, [&](std::size_t i) {
    const SpringJoint& joint = avatar.springs[i];
    const Affine& to_model = pose.to_model[joint.node];
    const Double3 unswung = to_model.vector(rest_tails_[i]);
    const double reach = length(unswung);
    const auto within_reach = [&](const Double3& p) {
      return to_model.origin + normalize(p - to_model.origin) * reach;
    };

    const Double3 coasted =
        tails.current[i] + (tails.current[i] - tails.previous[i]) * (1 - std::max(joint.drag, least_drag));
    const Double3 pull = normalize(unswung) * joint.stiffness + gravity_[i];
    Double3 tail = within_reach(from_center(joint, pose, coasted) + pull * (1.0 / kSpringStepsPerSecond));
    const double radius = joint.radius * scale_of(to_model);
    for (const std::size_t collider : avatar.collider_sets[joint.collider_set]) {
      if (const std::optional<Double3> push = colliders[collider].push(tail, radius)) {
        tail = within_reach(tail + *push);
      }
    }
    tails.previous[i] = std::exchange(tails.current[i], to_center(joint, pose, tail));
    return tail;
  });
}

SpringTails Springs::settle(const NodePose& pose) const {
  // A limb that jumped into the pose could land on the wrong side of a skirt, so the limbs turn there from rest.
  constexpr int kEasingSteps = 20;
  constexpr int kMostHoldingSteps = 3 * kSpringStepsPerSecond;
  // Drag does not move the resting place, and a joint with none would never get there.
  constexpr double kSettlingDrag = 0.4;
  constexpr double kStillDistance = 1e-6;

  const std::shared_ptr<const NodePose> rest = rest_pose(model_);
  SpringTails tails;
  for (int step = 0; step <= kEasingSteps; ++step) {
    NodePose eased = pose;
    for (std::size_t node = 0; node < eased.states.size(); ++node) {
      if (pose.states[node].rotation != rest->states[node].rotation) {
        eased.states[node].rotation =
            from_eigen(slerp(rest->rotation(node), pose.rotation(node), static_cast<double>(step) / kEasingSteps));
      }
    }
    eased.update_all();
    if (step == 0) {
      ToCenter to_center;
      for (const SpringJoint& joint : model_.avatar.springs) {
        tails.current.push_back(
            to_center(joint, eased, eased.to_model[joint.node].point(rest_tails_[tails.current.size()])));
      }
      tails.previous = tails.current;
    }
    advance(eased, tails, 1);
  }
  NodePose held = pose;
  const auto is_still = [](const Double3& a, const Double3& b) { return length(a - b) < kStillDistance; };
  for (int step = 0; step < kMostHoldingSteps && !std::ranges::equal(tails.current, tails.previous, is_still); ++step) {
    advance(held, tails, kSettlingDrag);
  }
  tails.previous = tails.current;
  return tails;
}

void Springs::apply(const SpringTails& tails, double share, NodePose& pose) const {
  swing(pose, [&](std::size_t i) {
    return from_center(model_.avatar.springs[i], pose,
                       tails.previous[i] + (tails.current[i] - tails.previous[i]) * share);
  });
}

}  // namespace celrast

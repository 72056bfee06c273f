#include "assets/animation/humanoid/stance.h"

#include <algorithm>

#include "assets/animation/skeleton/rest_points.h"
#include "base/portable_math.h"

namespace celrast {
namespace {

// Turns of the left side, in degrees. Its arm lies along +X with the palm down, so a turn about -Z lowers the arm and
// curls the fingers, and one about -Y bends the elbow.
constexpr Double3 kLowering{0, 0, -1};
constexpr Double3 kBending{0, -1, 0};
constexpr double kShoulderDrop = 5;
constexpr double kElbowBend = 16;

/// The value that a share of `values` is below. They are reordered.
double share_below(std::vector<double>& values, double share) {
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// How many degrees from straight down the arms must hang for them to clear the trunk, the hips and a skirt.
double arm_clearance(const Model& model, const Rig& rig) {
  constexpr double kLeast = 11;
  constexpr double kMost = 50;
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  const Affine to_figure = to_affine(rig.facing().conjugate());
  const auto at = [&](HumanBone which) { return to_figure.point(rest->position(rig.bones()[which].value())); };
  const Double3 shoulder = at(bone::kUpperArm);
  const Double3 elbow = at(bone::kLowerArm);
  const Double3 forearm = rig.bones()[bone::kHand] ? at(bone::kHand) - elbow : elbow - shoulder;
  const double reach = length(elbow - shoulder) + 1.6 * length(forearm);  // To the fingertips.
  const double middle = (shoulder.x + at(bone::kUpperArm + bone::kRight).x) / 2;

  std::vector<double> thicknesses;
  std::vector<Double3> body;  // From the left shoulder, with the right half mirrored onto the left.
  for (const RestPoints& mesh : *rest_points(model)) {
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
      const HumanBone which = rig.bone_above(mesh.carriers[i]).value_or(bone::kHead);
      const Double3 p = to_figure.point(mesh.positions[i]);
      if (which == bone::kLowerArm) {
        thicknesses.push_back(length(cross(p - elbow, normalize(forearm))));
      } else if (which < bone::kNeck || which == bone::kUpperLeg || which == bone::kUpperLeg + bone::kRight) {
        body.push_back(Double3{middle + std::abs(p.x - middle), p.y, p.z} - shoulder);
      }
    }
  }
  // A sleeve may touch the body, so the arm counts as thick as its thinner parts.
  const double radius = thicknesses.empty() ? 0.06 * reach : std::min(share_below(thicknesses, 0.3), 0.2 * reach);
  std::vector<double> needed;
  for (const Double3& p : body) {
    const double distance = std::sqrt(p.x * p.x + p.y * p.y);
    // Nearer than this is the armpit, where arm and trunk always meet. The bent elbow brings the hand forward.
    if (p.y < 0 && distance > 0.45 * reach && distance < reach && p.z > -1.5 * radius &&
        p.z < radius + 0.2 * distance) {
      needed.push_back(portable::atan2_degrees(p.x, -p.y) + portable::atan2_degrees(radius, distance));
    }
  }
  return std::clamp(needed.empty() ? 0 : share_below(needed, 0.98) + 2, kLeast, kMost);
}

void relax_left_side(const Rig& rig, double clearance, StanceTurns& turns) {
  const double drop = rig.bones()[bone::kShoulder] ? kShoulderDrop : 0;
  turns[bone::kShoulder] = turn(kLowering, drop);
  // The upper arm hangs a little behind the shoulder, so that the bent forearm ends beside the thigh.
  turns[bone::kUpperArm] = turn({1, 0, 0}, 4) * turn(kLowering, 90 - clearance - drop);
  turns[bone::kLowerArm] = turn(kBending, kElbowBend);
  turns[bone::kHand] = turn(kLowering, 4);
  turns[bone::kThumb] = turn({1, 0, 0}, 18) * turn(kBending, -10);
  turns[bone::kThumb + 1] = turn(kBending, -10);
  turns[bone::kThumb + 2] = turn(kBending, -12);
  // Each finger curls a little more than the one before it.
  double curl = 10;
  for (const HumanBone finger : {bone::kIndex, bone::kMiddle, bone::kRing, bone::kLittle}) {
    turns[finger] = turn(kLowering, curl);
    turns[finger + 1] = turn(kLowering, curl + 8);
    turns[finger + 2] = turn(kLowering, 0.7 * curl);
    curl += 5;
  }
}

}  // namespace

StanceTurns stance_turns(const Model& model, const Rig& rig, Stance stance) {
  StanceTurns turns;
  if (stance == Stance::kRest) {
    return turns;
  }
  if (stance == Stance::kRelaxed) {
    const auto clearance =
        model.derived.get("arms" + rig.key(), [&] { return std::make_shared<double>(arm_clearance(model, rig)); });
    relax_left_side(rig, *clearance, turns);
  } else {
    std::fill(&turns[bone::kShoulder], &turns[bone::kLittle + 3], Quaternion::Identity());
    turns[bone::kUpperArm] = turn(kLowering, stance == Stance::kA ? 45 : 0);
  }
  for (HumanBone left = bone::kShoulder; left < bone::kLittle + 3; ++left) {
    const Quaternion& q = turns[left].value();
    turns[left + bone::kRight] = Quaternion(q.w(), q.x(), -q.y(), -q.z());  // Its image in the plane x = 0.
  }
  return turns;
}

void apply_stance(const Rig& rig, const StanceTurns& stance, const std::array<bool, bone::kCount>& kept,
                  HumanPose& human) {
  const BoneTurns before = human.turns;
  for (HumanBone which = bone::kShoulder; which < bone::kCount; ++which) {
    const HumanBone parent = human_parent(which, rig.bones()).value();
    human.turns[which] =
        human.turns[parent] *
        (stance[which] && !kept[which] ? *stance[which] : Quaternion(before[parent].conjugate() * before[which]));
  }
}

bool rests_with_arms_out(const Model& model, const Rig& rig) {
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  return std::ranges::all_of(bone::kSides, [&](std::size_t side) {
    const Double3 outwards = rig.facing() * Double3{side == bone::kLeft ? 1.0 : -1.0, 0, 0};
    const auto at = [&](HumanBone which) { return rest->position(rig.bones()[which + side].value()); };
    const Double3 upper = at(bone::kLowerArm) - at(bone::kUpperArm);
    const Double3 lower = rig.bones()[bone::kHand + side] ? at(bone::kHand) - at(bone::kLowerArm) : upper;
    return degrees_between(upper, outwards) < 60 && degrees_between(upper, lower) < 45;
  });
}

}  // namespace celrast

#include "assets/animation/humanoid/rig.h"

#include <algorithm>

#include "assets/animation/humanoid/bone_names.h"
#include "assets/animation/skeleton/keyframes.h"
#include "base/assert.h"

namespace celrast {
namespace {

/// Whether there are hips, and both bones of each arm and leg.
bool has_limbs(const HumanNodes& bones) {
  const auto on_both_sides = [&](HumanBone left) { return bones[left] && bones[left + bone::kRight]; };
  return bones[bone::kHips] &&
         std::ranges::all_of(std::array{bone::kUpperArm, bone::kLowerArm, bone::kUpperLeg, bone::kLowerLeg},
                             on_both_sides);
}

/// A pose's lines that tell how the figure stands, in the model's space.
struct FigureLines {
  FigureLines(const HumanNodes& bones, const NodePose& pose) {
    const auto at = [&](HumanBone which) { return pose.position(bones[which].value()); };
    const auto middle = [&](HumanBone left) { return (at(left) + at(left + bone::kRight)) * 0.5; };
    const auto across = [&](HumanBone left) { return at(left) - at(left + bone::kRight); };
    back = middle(bone::kUpperArm) - middle(bone::kUpperLeg);
    thighs = middle(bone::kUpperLeg) - middle(bone::kLowerLeg);
    to_left = across(bone::kUpperArm) + across(bone::kUpperLeg);
  }

  /// A four-legged animal has the same bones, but its back is square to its legs.
  bool is_upright() const {
    return dot(normalize(back), normalize(thighs)) > 0.6 && length(cross(normalize(back), normalize(to_left))) > 0.7;
  }

  Double3 back;    ///< From the hip joints up to the shoulders.
  Double3 thighs;  ///< From the knees up to the hip joints.
  Double3 to_left;
};

/// The axis that a direction is within so many degrees of, or else the direction itself.
Double3 snapped_to_axis(const Double3& direction, double degrees) {
  for (const Double3& axis : {Double3{1, 0, 0}, Double3{0, 1, 0}, Double3{0, 0, 1}}) {
    for (const Double3& way : {axis, -axis}) {
      if (degrees_between(direction, way) < degrees) {
        return way;
      }
    }
  }
  return normalize(direction);
}

Quaternion facing_of(const FigureLines& lines) {
  const Double3 up = snapped_to_axis(lines.back + lines.thighs, 35);
  const Double3 left = snapped_to_axis(lines.to_left - up * dot(lines.to_left, up), 20);
  return rotation_of({left, up, cross(left, up), {}});
}

std::shared_ptr<const Rig> make_rig(const Model& model, const BoneMap& bone_map) {
  const bool declared = has_limbs(model.avatar.bones);
  HumanNodes bones = declared ? model.avatar.bones : guess_human_nodes(model);
  bool mapped = false;
  for (const auto& [key, name] : bone_map) {
    const std::optional<HumanBone> which = find_human_bone(key);
    if (const std::optional<std::size_t> node = find_node(model, name); which && node) {
      std::ranges::replace(bones, node, std::optional<std::size_t>());
      bones[*which] = node;
      mapped = true;
    }
  }
  if (!has_limbs(bones)) {
    return nullptr;
  }
  NodePose reference(model);
  if (!declared && !FigureLines(bones, reference).is_upright()) {
    // Some capture skeletons lay every bone along one axis, and are a figure only once their clip turns them.
    if (model.meshes.empty() && !model.clips.empty()) {
      apply_clip(model.clips.front(), 0, reference.states);
      reference.update_all();
    }
    if (!mapped && !FigureLines(bones, reference).is_upright()) {
      return nullptr;
    }
  }
  return std::make_shared<const Rig>(bones, declared, reference);
}

}  // namespace

Rig::Rig(const HumanNodes& bones, bool declared, const NodePose& reference)
    : bones_(bones), bone_above_(reference.states.size()) {
  CELRAST_ASSERT(has_limbs(bones));
  const Model& model = reference.model();
  if (!declared) {
    facing_ = facing_of(FigureLines(bones, reference));
  }
  for (HumanBone which = 0; which < bone::kCount; ++which) {
    if (const std::optional<std::size_t> node = bones[which]) {
      bone_above_[*node] = which;
      positions_[which] = facing_.conjugate() * reference.position(*node);
      const std::optional<HumanBone> parent = human_parent(which, bones);
      detached_[which] = parent && !is_ancestor(model, bones[*parent].value(), *node);
    }
  }
  for (std::size_t node = 0; node < bone_above_.size(); ++node) {
    if (const std::optional<std::size_t> parent = model.nodes[node].parent; parent && !bone_above_[node]) {
      bone_above_[node] = bone_above_[*parent];
    }
  }

  const BoneTurns straightening = straighten(declared);
  const std::array<Double3, bone::kCount> standing = positions_;
  for (HumanBone which = 0; which < bone::kCount; ++which) {
    if (const std::optional<std::size_t> node = bones[which]) {
      t_pose_[which] = straightening[which] * facing_.conjugate() * reference.orientation(*node);
      if (const std::optional<HumanBone> parent = human_parent(which, bones)) {
        positions_[which] = positions_[*parent] + straightening[*parent] * (standing[which] - standing[*parent]);
      }
    }
  }
  find_ground(declared, standing);
}

BoneTurns Rig::straighten(bool declared) const {
  // An avatar's T-pose may droop a little, and other programs play clips on it as it is.
  constexpr double kDeclaredDroop = 20;
  // Legs that are apart by less than this stand on flat feet. Wider ones were swung out, feet and all.
  constexpr double kFlatFootedSpread = 12;

  BoneTurns turns;
  for (HumanBone which = bone::kEye; which < bone::kCount; ++which) {
    const std::size_t side = which >= bone::kEye + bone::kRight ? bone::kRight : bone::kLeft;
    const HumanBone kind = which - side;
    const Double3 outwards{side == bone::kLeft ? 1.0 : -1.0, 0, 0};
    const Double3 down{0, -1, 0};
    const auto along = [&](HumanBone from) { return positions_[from + 1] - positions_[from]; };
    if (!bones_[which] || (declared && (kind < bone::kUpperArm ||
                                        degrees_between(along(bone::kUpperArm + side), outwards) < kDeclaredDroop))) {
      continue;
    }
    Quaternion& straight = turns[which];
    straight = turns[human_parent(which, bones_).value()];
    const bool is_finger_tip = kind >= bone::kThumb && (kind - bone::kThumb) % 3 == 2;
    const HumanBone next = kind == bone::kHand ? bone::kMiddle + side : which + 1;
    if (kind == bone::kFoot && degrees_between(along(bone::kUpperLeg + side), down) < kFlatFootedSpread) {
      straight.setIdentity();
    }
    if (is_finger_tip || !bones_[next]) {
      continue;
    }
    const Double3 direction = straight * (positions_[next] - positions_[which]);
    if (kind == bone::kUpperArm || kind == bone::kLowerArm) {
      straight = shortest_turn(direction, outwards) * straight;
    } else if (kind == bone::kUpperLeg || kind == bone::kLowerLeg) {
      straight = shortest_turn(direction, down) * straight;
    } else if (kind == bone::kHand || kind >= bone::kIndex) {
      straight = shortest_turn(direction, {direction.x, 0, direction.z}) * straight;  // Level, but still spread.
    }
  }
  return turns;
}

void Rig::find_ground(bool declared, const std::array<Double3, bone::kCount>& standing) {
  const Double3& hips = standing[bone::kHips];
  double lowest = hips.y;
  double lowest_in_t = hips.y;
  for (const std::size_t side : bone::kSides) {
    for (const HumanBone kind : {bone::kLowerLeg, bone::kFoot, bone::kToes}) {
      if (bones_[kind + side]) {
        lowest = std::min(lowest, standing[kind + side].y);
        lowest_in_t = std::min(lowest_in_t, positions_[kind + side].y);
      }
    }
  }
  // Most figures stand on the origin's level. For the others, the sole is taken to be a little under the last joint.
  const double leg = hips.y - lowest;
  const bool on_level = lowest > -0.15 * leg && lowest < (bones_[bone::kFoot] ? 0.75 : 1.5) * leg;
  const double level = on_level ? 0 : lowest - (bones_[bone::kToes] ? 0.02 : 0.08) * leg;
  ground_ = declared ? Double3{0, level, 0} : Double3{hips.x, level, hips.z};
  const double height = hips.y - level + (lowest - lowest_in_t);
  hips_height_ = height > 0 ? height : 1;
}

std::string Rig::key() const {
  std::string key;
  for (const std::optional<std::size_t>& node : bones_) {
    (key += ' ') += node ? std::to_string(*node) : "-";
  }
  return key;
}

Quaternion Rig::turn_of(HumanBone which, const NodePose& pose) const {
  return facing_.conjugate() * pose.orientation(bones_[which].value()) * t_pose_[which].conjugate();
}

HumanPose Rig::read(const NodePose& pose) const {
  HumanPose human;
  for (HumanBone which = 0; which < bone::kCount; ++which) {
    human.turns[which] = bones_[which] ? turn_of(which, pose) : human.turns[human_parent(which, bones_).value()];
  }
  human.hips = (facing_.conjugate() * pose.position(bones_[bone::kHips].value()) - ground_) * (1 / hips_height_);
  return human;
}

void Rig::write(const HumanPose& human, NodePose& pose) const {
  std::array<Double3, bone::kCount> positions{ground_ + human.hips * hips_height_};
  for (HumanBone which = bone::kSpine; which < bone::kCount; ++which) {
    const HumanBone parent = human_parent(which, bones_).value();
    positions[which] = positions[parent] + human.turns[parent] * (positions_[which] - positions_[parent]);
  }
  for (std::size_t node = 0; node < bone_above_.size(); ++node) {
    if (const std::optional<HumanBone> which = bone_above_[node]) {
      if (bones_[*which] == node) {
        pose.set_orientation(node, orientation_for(*which, human.turns[*which]));
        if (*which == bone::kHips || detached_[*which]) {
          pose.set_position(node, facing_ * positions[*which]);
        }
      }
      pose.update(node);
    }
  }
}

std::shared_ptr<const Rig> find_rig(const Model& model, const BoneMap& bone_map) {
  std::string key = "rig";
  for (const auto& [which, name] : bone_map) {
    ((key += '\0').append(which) += '\0').append(name);
  }
  return model.derived.get(key, [&] { return make_rig(model, bone_map); });
}

}  // namespace celrast

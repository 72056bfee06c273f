#include "assets/model/human_bones.h"

#include <algorithm>

namespace celrast {
namespace {

constexpr std::array<std::string_view, bone::kCount> kHumanBoneNames{"hips",
                                                                     "spine",
                                                                     "chest",
                                                                     "upperChest",
                                                                     "neck",
                                                                     "head",
                                                                     "jaw",
                                                                     "leftEye",
                                                                     "leftUpperLeg",
                                                                     "leftLowerLeg",
                                                                     "leftFoot",
                                                                     "leftToes",
                                                                     "leftShoulder",
                                                                     "leftUpperArm",
                                                                     "leftLowerArm",
                                                                     "leftHand",
                                                                     "leftThumbMetacarpal",
                                                                     "leftThumbProximal",
                                                                     "leftThumbDistal",
                                                                     "leftIndexProximal",
                                                                     "leftIndexIntermediate",
                                                                     "leftIndexDistal",
                                                                     "leftMiddleProximal",
                                                                     "leftMiddleIntermediate",
                                                                     "leftMiddleDistal",
                                                                     "leftRingProximal",
                                                                     "leftRingIntermediate",
                                                                     "leftRingDistal",
                                                                     "leftLittleProximal",
                                                                     "leftLittleIntermediate",
                                                                     "leftLittleDistal",
                                                                     "rightEye",
                                                                     "rightUpperLeg",
                                                                     "rightLowerLeg",
                                                                     "rightFoot",
                                                                     "rightToes",
                                                                     "rightShoulder",
                                                                     "rightUpperArm",
                                                                     "rightLowerArm",
                                                                     "rightHand",
                                                                     "rightThumbMetacarpal",
                                                                     "rightThumbProximal",
                                                                     "rightThumbDistal",
                                                                     "rightIndexProximal",
                                                                     "rightIndexIntermediate",
                                                                     "rightIndexDistal",
                                                                     "rightMiddleProximal",
                                                                     "rightMiddleIntermediate",
                                                                     "rightMiddleDistal",
                                                                     "rightRingProximal",
                                                                     "rightRingIntermediate",
                                                                     "rightRingDistal",
                                                                     "rightLittleProximal",
                                                                     "rightLittleIntermediate",
                                                                     "rightLittleDistal"};

/// In a skeleton that has every bone.
HumanBone parent_in_full_skeleton(HumanBone child) {
  const std::size_t side = child >= bone::kEye + bone::kRight ? bone::kRight : bone::kLeft;
  switch (child - side) {
    case bone::kEye:
      return bone::kHead;
    case bone::kUpperLeg:
      return bone::kHips;
    case bone::kShoulder:
      return bone::kUpperChest;
    case bone::kIndex:
    case bone::kMiddle:
    case bone::kRing:
    case bone::kLittle:
      return bone::kHand + side;
    default:
      return child - 1;
  }
}

}  // namespace

std::span<const std::string_view> human_bone_names() { return kHumanBoneNames; }

std::optional<HumanBone> find_human_bone(std::string_view name) {
  const auto* found = std::ranges::find(kHumanBoneNames, name);
  return found == kHumanBoneNames.end() ? std::nullopt : std::optional<HumanBone>(found - kHumanBoneNames.begin());
}

std::optional<HumanBone> human_parent(HumanBone child, const HumanNodes& nodes) {
  while (child != bone::kHips) {
    child = parent_in_full_skeleton(child);
    if (nodes[child]) {
      return child;
    }
  }
  return std::nullopt;
}

}  // namespace celrast

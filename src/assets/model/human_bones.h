// The bones of the VRM 1.0 humanoid, through which a pose goes from one skeleton to another.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace celrast {

/// An index into human_bone_names(). The bones from the hips to the head come first, then the jaw, then the left
/// side, then the right side in the same order. A bone always comes after its parent.
using HumanBone = std::size_t;

namespace bone {

inline constexpr HumanBone kHips = 0;
inline constexpr HumanBone kSpine = 1;
inline constexpr HumanBone kChest = 2;
inline constexpr HumanBone kUpperChest = 3;
inline constexpr HumanBone kNeck = 4;
inline constexpr HumanBone kHead = 5;
inline constexpr HumanBone kJaw = 6;
// These are the left ones. Add kRight for the right ones.
inline constexpr HumanBone kEye = 7;
inline constexpr HumanBone kUpperLeg = 8;
inline constexpr HumanBone kLowerLeg = 9;
inline constexpr HumanBone kFoot = 10;
inline constexpr HumanBone kToes = 11;
inline constexpr HumanBone kShoulder = 12;
inline constexpr HumanBone kUpperArm = 13;
inline constexpr HumanBone kLowerArm = 14;
inline constexpr HumanBone kHand = 15;
// Each is the first of a finger's three bones.
inline constexpr HumanBone kThumb = 16;
inline constexpr HumanBone kIndex = 19;
inline constexpr HumanBone kMiddle = 22;
inline constexpr HumanBone kRing = 25;
inline constexpr HumanBone kLittle = 28;

inline constexpr std::size_t kLeft = 0;
inline constexpr std::size_t kRight = 24;
inline constexpr std::array kSides{kLeft, kRight};
inline constexpr std::size_t kCount = kEye + 2 * kRight;

}  // namespace bone

/// The node that is each bone, for the bones that a skeleton has.
using HumanNodes = std::array<std::optional<std::size_t>, bone::kCount>;

/// "hips", "leftUpperArm" and so on.
std::span<const std::string_view> human_bone_names();

std::optional<HumanBone> find_human_bone(std::string_view name);

/// The nearest ancestor that `nodes` has. None for the hips.
std::optional<HumanBone> human_parent(HumanBone child, const HumanNodes& nodes);

}  // namespace celrast

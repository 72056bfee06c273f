// What a VRM avatar, or a VRM animation, says of its nodes beyond glTF. Every index is in range.
#pragma once

#include <string>
#include <vector>

#include "assets/model/human_bones.h"
#include "base/vector.h"

namespace celrast {

/// Turns a node by what another one does (VRMC_node_constraint).
struct Constraint {
  enum class Kind { kRoll, kAim, kRotation };
  Kind kind = Kind::kRotation;
  std::size_t node = 0;
  std::size_t source = 0;
  Double3 axis;  ///< The node's own axis that it rolls about, or that it aims.
  double weight = 1;
};

/// A shape that spring bones keep out of. Its points are in its node's space.
struct Collider {
  std::size_t node = 0;
  Double3 start;
  Double3 end;  ///< It is a capsule, or a sphere if this equals `start`.
  double radius = 0;
  bool inside = false;            ///< Whether the bones keep inside it instead.
  std::optional<Double3> normal;  ///< Set if it is the half space behind a plane through `start`.
};

/// A node that swings so that it points at a mass, its tail (VRMC_springBone).
struct SpringJoint {
  std::size_t node = 0;
  std::optional<std::size_t> tail;    ///< A descendant. Without one, the tail is 7 cm further along the node's offset.
  std::optional<std::size_t> center;  ///< The node whose own motion the tail does not feel.
  double stiffness = 1;
  double drag = 0.5;
  double radius = 0;
  Double3 gravity;               ///< In the model's space, times its power.
  std::size_t collider_set = 0;  ///< An index into Avatar::collider_sets.
};

/// How an avatar's eyes follow its line of sight.
struct GazeRanges {
  /// A line of sight `input` degrees off, or more, gives `output`: degrees of an eye, or an expression's weight.
  struct Range {
    double input = 90;
    double output = 10;
  };
  bool by_expression = false;  ///< Whether expressions move the eyes, and not bones.
  Double3 offset;              ///< From the head to between the eyes, in the head's space.
  Range inner;                 ///< Towards the nose.
  Range outer;
  Range down;
  Range up;
};

struct Avatar {
  HumanNodes bones;
  std::optional<GazeRanges> gaze;
  std::vector<Constraint> constraints;  ///< Each after those that it depends on.
  std::vector<SpringJoint> springs;     ///< In the order of their nodes, and at most one for each.
  std::vector<Collider> colliders;
  std::vector<std::vector<std::size_t>> collider_sets;

  /// In a VRM animation: the name of an expression, and the node whose translation along X is its weight.
  std::vector<std::pair<std::string, std::size_t>> expression_nodes;
  /// In a VRM animation: the node whose rotation turns +Z to the line of sight.
  std::optional<std::size_t> gaze_node;
};

}  // namespace celrast

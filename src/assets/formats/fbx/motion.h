// Where an FBX file's nodes are at a moment of a take, in the terms of NodeState.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "assets/formats/fbx/take.h"

namespace celrast::fbx {

/// A node of the file, and what was made of it.
struct RigNode {
  /// A mesh that the node shows.
  struct Shown {
    std::size_t node = 0;                 ///< In Model::nodes: the node's own entry, or a child made for the mesh.
    std::vector<const Object*> channels;  ///< Of its blend shapes, one for each morph target.
  };
  const Object* object = nullptr;
  std::optional<std::size_t> parent;  ///< In the rig, where parents come first.
  std::size_t depth = 0;              ///< How many ancestors it has.
  std::size_t node = 0;               ///< In Model::nodes.
  bool displayed = true;              ///< False if something other than its Visibility hides it.
  std::vector<Shown> meshes;
};

/// Autodesk's FBX SDK defines a node's transform as
///
///     T * Roff * Rp * Rpre * R * Rpost^-1 * Rp^-1 * Soff * Sp * S * Sp^-1
///
/// with the offsets and pivots of rotation and scaling, and the pre- and post-rotation. All but S and the three
/// rotations are moves, so it is a translation, a rotation and a scale again, where the translation depends on the
/// other two. The inherit mode then says how the parent's scale reaches the node.
class Motion {
 public:
  enum class Aspect { kTranslation, kRotation, kScale, kVisibility };
  struct Scales {
    Double3 inner;  ///< Before the rotation.
    Double3 outer;  ///< After it, to undo what the parent's scale would do.
  };

  /// Throws Error.
  Motion(std::span<const RigNode> rig, Take& take);

  Double3 translation(std::size_t node, double time) const;
  Rotation rotation(std::size_t node, double time) const;
  /// Takes constant time if the parent was the last node of its depth to be asked, and was asked for this time too.
  /// That holds when the rig is sampled in its order.
  Scales scales(std::size_t node, double time);
  bool is_visible(std::size_t node, double time) const;

  /// Whether the take sets the aspect of this very node, if only to a constant.
  bool is_set(std::size_t node, Aspect aspect) const;
  /// Whether the aspect also depends on the same aspect of all the node's ancestors.
  bool is_inherited(std::size_t node, Aspect aspect) const;
  /// The node's own curves that an aspect depends on, but for constant ones.
  std::vector<const Curve*> curves(std::size_t node, Aspect aspect) const;

 private:
  enum class Inherit { kScaleAfterRotation, kWholeMatrix, kNoParentScale };  ///< The SDK's RrSs, RSrs and Rrs.
  struct Property {
    Double3 rest;
    Track track;
    Double3 at(double time) const { return track.value(rest, time); }
    bool is_zero() const { return track.empty() && rest == Double3{}; }
  };
  struct Properties {
    Property translation, rotation, scaling, visibility;
    Property pre_rotation, post_rotation;
    Property rotation_offset, rotation_pivot, scaling_offset, scaling_pivot;
    RotationOrder order = RotationOrder::kXyz;
    Inherit inherit = Inherit::kScaleAfterRotation;
    std::optional<std::size_t> parent;
    std::size_t depth = 0;
    bool displayed = true;
    bool inherits_visibility = true;
    /// The product of the ancestors' scales that reach the node, where no take changes it.
    std::optional<Double3> fixed_inherited_scale;

    bool has_pivots() const {
      return !rotation_pivot.is_zero() || !scaling_offset.is_zero() || !scaling_pivot.is_zero();
    }
  };

  /// The inherited scales that scales() has worked out for one node, by time.
  struct SampledScales {
    std::optional<std::size_t> node;
    std::unordered_map<double, Double3> by_time;
  };

  Double3 own_scale(std::size_t node, double time) const;
  Double3 inherited_scale(std::size_t node, double time) const;
  /// A node's inherited scale, from the parent's inherited scale and the parent's own.
  Double3 pass_down(std::size_t node, const Double3& parent_inherited, const Double3& parent_own) const;

  std::vector<Properties> nodes_;
  std::vector<SampledScales> sampled_;  ///< By depth, for the node that was last asked at each.
};

/// The transform that a node applies to its mesh, but not to its children.
Affine geometric_transform(const Object& node);

}  // namespace celrast::fbx

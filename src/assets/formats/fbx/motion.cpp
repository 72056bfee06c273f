#include "assets/formats/fbx/motion.h"

#include <algorithm>

#include "assets/animation/skeleton/transforms.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

constexpr Double3 kUnscaled{1, 1, 1};

Double3 times(const Double3& a, const Double3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }

Double3 within_magnitude(const Double3& v) {
  const auto limited = [](double value) {
    return std::isnan(value) ? 0 : std::clamp(value, -limits::kMagnitude, limits::kMagnitude);
  };
  return {limited(v.x), limited(v.y), limited(v.z)};
}

}  // namespace

Motion::Motion(std::span<const RigNode> rig, Take& take) {
  std::vector<bool> scale_moves;  // Whether the take changes the scale of a node or of an ancestor.
  for (const RigNode& source : rig) {
    const Object& object = *source.object;
    const auto read = [&](std::string_view name, const Double3& absent = {}) {
      return Property{within_magnitude(object.vector(name, absent)), take.track(object, name)};
    };
    Properties& node = nodes_.emplace_back();
    node.translation = read("Lcl Translation");
    node.rotation = read("Lcl Rotation");
    node.scaling = read("Lcl Scaling", kUnscaled);
    node.visibility = read("Visibility", kUnscaled);
    node.rotation_offset = read("RotationOffset");
    node.rotation_pivot = read("RotationPivot");
    node.scaling_offset = read("ScalingOffset");
    node.scaling_pivot = read("ScalingPivot");
    // These three make up the "rotation space", which a node can switch off.
    if (object.integer("RotationActive", 1) != 0 && object.integer("RotationSpaceForLimitOnly", 0) == 0) {
      node.pre_rotation = read("PreRotation");
      node.post_rotation = read("PostRotation");
      const std::int64_t order = object.integer("RotationOrder", 0);
      node.order = static_cast<RotationOrder>(order >= 0 && order < 6 ? order : 0);
    }
    const std::int64_t inherit = object.integer("InheritType", 0);
    node.inherit = static_cast<Inherit>(inherit >= 0 && inherit < 3 ? inherit : 1);
    node.parent = source.parent;
    node.depth = source.depth;
    sampled_.resize(std::max(sampled_.size(), node.depth + 1));
    node.displayed = source.displayed;
    node.inherits_visibility = object.integer("Visibility Inheritance", 1) != 0;

    std::vector<const Curve*> scale_curves;
    node.scaling.track.add_curves(scale_curves);
    const bool inherited_moves = node.parent && scale_moves[*node.parent];
    scale_moves.push_back(inherited_moves || !scale_curves.empty());
    if (!inherited_moves) {
      node.fixed_inherited_scale = inherited_scale(nodes_.size() - 1, 0);
    }
  }
}

Double3 Motion::translation(std::size_t node, double time) const {
  const Properties& p = nodes_[node];
  const Double3 moved = p.translation.at(time) + p.rotation_offset.at(time);
  if (!p.has_pivots()) {
    return within_magnitude(moved);
  }
  const Double3 rotation_pivot = p.rotation_pivot.at(time);
  const Double3 scaling_pivot = p.scaling_pivot.at(time);
  const Double3 arm =
      p.scaling_offset.at(time) + scaling_pivot - times(own_scale(node, time), scaling_pivot) - rotation_pivot;
  return within_magnitude(moved + rotation_pivot + to_eigen(rotation(node, time)) * arm);
}

Rotation Motion::rotation(std::size_t node, double time) const {
  const Properties& p = nodes_[node];
  const Quaternion turned = to_eigen(from_euler(p.pre_rotation.at(time))) *
                            to_eigen(p.rotation.track.rotation(p.rotation.rest, p.order, time)) *
                            to_eigen(from_euler(p.post_rotation.at(time))).conjugate();
  return from_eigen(turned);
}

Double3 Motion::own_scale(std::size_t node, double time) const {
  return within_magnitude(nodes_[node].scaling.track.scale(nodes_[node].scaling.rest, time));
}

Double3 Motion::inherited_scale(std::size_t node, double time) const {
  const Properties& p = nodes_[node];
  if (p.fixed_inherited_scale || !p.parent) {
    return p.fixed_inherited_scale.value_or(kUnscaled);
  }
  if (const SampledScales& sampled = sampled_[p.depth]; sampled.node == node) {
    if (const auto known = sampled.by_time.find(time); known != sampled.by_time.end()) {
      return known->second;
    }
  }
  return pass_down(node, inherited_scale(*p.parent, time), own_scale(*p.parent, time));
}

Double3 Motion::pass_down(std::size_t node, const Double3& parent_inherited, const Double3& parent_own) const {
  return nodes_[node].inherit == Inherit::kNoParentScale ? parent_inherited
                                                         : within_magnitude(times(parent_inherited, parent_own));
}

Motion::Scales Motion::scales(std::size_t node, double time) {
  const Properties& p = nodes_[node];
  const Double3 own = own_scale(node, time);
  if (!p.parent || p.inherit == Inherit::kWholeMatrix) {
    return {own, kUnscaled};
  }
  // The parent's scale is undone after the rotation, and as much of it as is inherited is put back before. Maya's
  // joints undo only the parent's own, and leave any shear from further up.
  const bool as_maya =
      p.inherit == Inherit::kNoParentScale && nodes_[*p.parent].inherit != Inherit::kScaleAfterRotation;
  Double3 undone = own_scale(*p.parent, time);
  Double3 put_back = kUnscaled;
  if (!as_maya) {
    const Double3 parent_inherited = inherited_scale(*p.parent, time);
    put_back = pass_down(node, parent_inherited, undone);
    undone = times(parent_inherited, undone);
    if (!p.fixed_inherited_scale) {
      SampledScales& sampled = sampled_[p.depth];
      if (sampled.node != node) {
        sampled = {node};
      }
      sampled.by_time.try_emplace(time, put_back);
    }
  }
  if (std::min({std::abs(undone.x), std::abs(undone.y), std::abs(undone.z)}) < 1 / limits::kMagnitude) {
    return {own, kUnscaled};
  }
  // An even scale commutes with the rotation. With that part moved inside, the outer scale is nearly always 1.
  return {within_magnitude(times(put_back, own) * (1 / undone.x)),
          within_magnitude({1, undone.x / undone.y, undone.x / undone.z})};
}

bool Motion::is_visible(std::size_t node, double time) const {
  const Properties& p = nodes_[node];
  return p.displayed && p.visibility.at(time).x > 0 &&
         (!p.parent || !p.inherits_visibility || is_visible(*p.parent, time));
}

bool Motion::is_set(std::size_t node, Aspect aspect) const {
  const Properties& p = nodes_[node];
  const std::array properties{&p.translation, &p.rotation, &p.scaling, &p.visibility};
  return !properties[static_cast<std::size_t>(aspect)]->track.empty();
}

bool Motion::is_inherited(std::size_t node, Aspect aspect) const {
  return aspect == Aspect::kVisibility || (aspect == Aspect::kScale && nodes_[node].inherit != Inherit::kWholeMatrix);
}

std::vector<const Curve*> Motion::curves(std::size_t node, Aspect aspect) const {
  std::vector<const Curve*> found;
  const auto add = [&](std::initializer_list<const Property*> properties) {
    for (const Property* property : properties) {
      property->track.add_curves(found);
    }
  };
  const Properties& p = nodes_[node];
  if (aspect == Aspect::kTranslation) {
    add({&p.translation, &p.rotation_offset, &p.rotation_pivot, &p.scaling_offset, &p.scaling_pivot});
  }
  if (aspect == Aspect::kRotation || (aspect == Aspect::kTranslation && p.has_pivots())) {
    add({&p.rotation, &p.pre_rotation, &p.post_rotation});
  }
  if (aspect == Aspect::kScale || (aspect == Aspect::kTranslation && p.has_pivots())) {
    add({&p.scaling});
  }
  if (aspect == Aspect::kVisibility) {
    add({&p.visibility});
  }
  return found;
}

Affine geometric_transform(const Object& node) {
  NodeState state;
  state.translation = within_magnitude(node.vector("GeometricTranslation", {}));
  state.rotation = from_euler(node.vector("GeometricRotation", {}));
  state.scale = within_magnitude(node.vector("GeometricScaling", kUnscaled));
  return to_affine(state);
}

}  // namespace celrast::fbx

#include "assets/animation/humanoid/retarget.h"

#include <algorithm>
#include <unordered_map>

#include "assets/model/assemble.h"

namespace celrast {
namespace {

/// Exporters keep, drop or change the namespace before a name, as in "mixamorig:Hips" and "Armature|Hips".
std::string_view without_namespace(std::string_view name) { return name.substr(name.find_last_of(":|") + 1); }

bool nearly_equal(const Double3& a, const Double3& b) { return length(a - b) <= 0.01 * length(a) + 1e-6; }

}  // namespace

Retargeting::Retargeting(const Model& source, const Clip& clip, const Model& target, const Pose& pose)
    : source_rest_(rest_pose(source)),
      target_rest_(rest_pose(target)),
      source_rig_(find_rig(source, pose.bone_map)),
      target_rig_(find_rig(target, pose.bone_map)) {
  link_by_name(pose.bone_map);
  std::vector<bool> animated(source.nodes.size());
  std::vector<bool> morphed(source.nodes.size());
  for (const Channel& channel : clip.channels()) {
    (channel.path == Channel::Path::kWeights ? morphed : animated)[channel.node] = true;
  }
  std::ranges::copy_if(links_, std::back_inserter(morph_links_), [&](const Link& link) {
    return morphed[link.source] &&
           source.nodes[link.source].rest.weights.size() == target.nodes[link.target].rest.weights.size();
  });
  // A few names such as "Head" match by chance. So most of what the clip moves, or most of the model, must match.
  const auto moved = std::ranges::count_if(links_, [&](const Link& link) { return animated[link.source]; });
  const bool names_match =
      moved > 0 && 2 * moved >= std::min(std::ranges::count(animated, true), std::ssize(target.nodes));
  const bool both_human = source_rig_ && target_rig_;
  const auto has_same_bone = [&](const Link& link) {
    return source_rig_->bone_above(link.source) == target_rig_->bone_above(link.target);
  };
  // A VRM animation's nodes stand for humanoid bones, whatever their names.
  copies_ = names_match && !(both_human && source.info.format == "VRMA") && skeletons_are_equal() &&
            (!both_human || pose.bone_map.empty() || std::ranges::all_of(links_, has_same_bone));

  if (both_human && !copies_) {
    prepare_humanoid(clip, pose.stance);
    std::erase_if(links_, [](const Link& link) { return !link.mapped; });
    return;
  }
  const bool has_face = !source.avatar.expression_nodes.empty() || source.avatar.gaze_node;
  if (!names_match && std::ranges::none_of(links_, &Link::mapped)) {
    links_.clear();
    if (morph_links_.empty() && (!has_face || source_rig_)) {
      const std::string lacking = source_rig_ ? file_name(target) : target_rig_ ? file_name(source) : "either";
      throw PoseError("animation_file", "the clips of " + file_name(source) + " do not fit " + file_name(target) +
                                            ": their nodes have other names, and no humanoid was found in " + lacking +
                                            "; name the bones with \"bone_map\"");
    }
  }
  source_rig_ = target_rig_ = nullptr;
  scale_ = size_ratio();
  // A clip may leave a bone at its own file's rest pose, which need not be the model's. A stance takes its place.
  std::erase_if(links_, [&](const Link& link) {
    return !animated[link.source] && (pose.stance != Stance::kRest || target.nodes[link.target].mesh);
  });
}

void Retargeting::link_by_name(const BoneMap& bone_map) {
  const std::vector<Node>& sources = source_rest_->model().nodes;
  const std::vector<Node>& targets = target_rest_->model().nodes;
  std::unordered_map<std::string_view, std::size_t> by_name;
  for (std::size_t node = 0; node < sources.size(); ++node) {
    by_name.try_emplace(sources[node].name, node);
  }
  for (std::size_t node = 0; node < sources.size(); ++node) {
    by_name.try_emplace(without_namespace(sources[node].name), node);
  }
  by_name.erase("");
  for (std::size_t node = 0; node < targets.size(); ++node) {
    const std::string_view name = targets[node].name;
    const auto entry = std::ranges::find_if(bone_map, [&](const auto& pair) {
      return pair.second == name && by_name.contains(pair.first) &&
             !(source_rig_ && target_rig_ && find_human_bone(pair.first));
    });
    const bool mapped = entry != bone_map.end();
    const auto found = by_name.find(mapped ? entry->first : by_name.contains(name) ? name : without_namespace(name));
    if (found != by_name.end()) {
      links_.push_back({found->second, node, mapped});
    }
  }
}

bool Retargeting::skeletons_are_equal() const {
  const Model& source = source_rest_->model();
  const Model& target = target_rest_->model();
  std::vector<std::optional<std::size_t>> source_of(target.nodes.size());
  std::size_t bones = 0;
  std::size_t equal_bones = 0;
  for (const Link& link : links_) {
    source_of[link.target] = link.source;
    const std::optional<std::size_t> parent = target.nodes[link.target].parent;
    if (parent && source_of[*parent]) {
      if (source_of[*parent] != source.nodes[link.source].parent) {
        return false;
      }
      ++bones;
      equal_bones +=
          nearly_equal(source_rest_->states[link.source].translation, target_rest_->states[link.target].translation);
      continue;
    }
    // The top of a skeleton must hang in the same axes and units in both files.
    const Affine& a = source_rest_->parent_to_model(link.source);
    const Affine& b = target_rest_->parent_to_model(link.target);
    if (!target.nodes[link.target].skin &&
        !(nearly_equal(a.x, b.x) && nearly_equal(a.y, b.y) && nearly_equal(a.z, b.z))) {
      return false;
    }
  }
  // A file of clips may rest in one of their poses, in which the hips and a few controls have moved.
  return 5 * equal_bones >= 4 * bones;
}

void Retargeting::prepare_humanoid(const Clip& clip, Stance stance) {
  stance_ = stance_turns(target_rest_->model(), *target_rig_, stance);
  turn_ = target_rig_->facing() * source_rig_->facing().conjugate();
  scale_ = target_rig_->hips_height() / source_rig_->hips_height();
  for (const Channel& channel : clip.channels()) {
    const std::optional<HumanBone> which = source_rig_->bone_above(channel.node);
    if (which && source_rig_->bones()[*which] == channel.node && channel.path == Channel::Path::kRotation) {
      animated_bones_[*which] = true;
    }
  }
  for (const std::size_t side : bone::kSides) {  // Or the stance's shoulder would lower the clip's arm.
    animated_bones_[bone::kShoulder + side] |= animated_bones_[bone::kUpperArm + side];
  }
}

double Retargeting::size_ratio() const {
  Box source;
  Box target;
  for (const Link& link : links_) {
    source.add(source_rest_->position(link.source));
    target.add(target_rest_->position(link.target));
  }
  const double ratio = length(target.high - target.low) / length(source.high - source.low);
  return std::isnormal(ratio) ? ratio : 1;
}

void Retargeting::follow_changes(const NodePose& played, NodePose& pose) const {
  auto link = links_.begin();
  for (std::size_t node = 0; node < pose.states.size(); ++node) {
    if (link != links_.end() && link->target == node) {
      const NodeState& now = played.states[link->source];
      const NodeState& then = source_rest_->states[link->source];
      const Double3 move = played.parent_to_model(link->source).vector(now.translation - then.translation);
      const auto growth = [](double to, double from) { return from != 0 ? to / from : 1; };
      NodeState& state = pose.edit(node);
      state.translation = state.translation + inverse(pose.parent_to_model(node)).vector(turn_ * move * scale_);
      state.scale = {state.scale.x * growth(now.scale.x, then.scale.x),
                     state.scale.y * growth(now.scale.y, then.scale.y),
                     state.scale.z * growth(now.scale.z, then.scale.z)};
      const Quaternion change = played.orientation(link->source) * source_rest_->orientation(link->source).conjugate();
      pose.set_orientation(node, turn_ * change * turn_.conjugate() * target_rest_->orientation(node));
      ++link;
    }
    pose.update(node);
  }
}

void Retargeting::apply(const NodePose& played, NodePose& pose) const {
  for (const Link& link : morph_links_) {
    pose.states[link.target].weights = played.states[link.source].weights;
  }
  if (source_rig_) {
    HumanPose human = source_rig_->read(played);
    apply_stance(*target_rig_, stance_, animated_bones_, human);
    target_rig_->write(human, pose);
  }
  if (copies_) {
    for (const Link& link : links_) {
      NodeState& state = pose.edit(link.target);
      std::vector<double> weights = std::move(state.weights);
      state = played.states[link.source];
      state.weights = std::move(weights);
    }
    pose.update_all();
  } else if (!links_.empty()) {
    follow_changes(played, pose);
  }
}

}  // namespace celrast

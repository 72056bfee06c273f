#include "assets/animation/root_motion.h"

#include <algorithm>

#include "assets/animation/animator.h"
#include "assets/animation/names.h"
#include "assets/model/node_tree.h"

namespace celrast {
namespace {

/// How many vertices each node moves directly, by skin weights or as their mesh's own node.
std::vector<double> vertex_loads(const Model& model) {
  std::vector<double> loads(model.nodes.size());
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const Node& node = model.nodes[i];
    if (!node.mesh || !node.in_scene) {
      continue;
    }
    const ModelMesh& mesh = model.meshes[*node.mesh];
    if (!node.skin) {
      loads[i] += static_cast<double>(mesh.mesh->positions.size());
      continue;
    }
    const std::vector<std::size_t>& joints = model.skins[*node.skin].joints;
    for (const Influence& influence : mesh.influences) {
      if (influence.joint < joints.size()) {
        loads[joints[influence.joint]] += influence.weight;
      }
    }
  }
  return loads;
}

/// A node that has most of the model below it.
struct TrunkNode {
  std::size_t node = 0;
  /// The nodes that move vertices: itself and its descendants, and the joints of skins, since feet may hang elsewhere.
  std::vector<std::size_t> bones;
};

/// From the top down: a rig's object, its root, its hips.
std::vector<TrunkNode> trunk_of(const Model& model) {
  constexpr double kMostOfTheModel = 0.6;
  constexpr std::size_t kLongestTrunk = 16;
  const std::vector<double> loads = vertex_loads(model);
  std::vector<double> below = loads;
  double total = 0;
  for (std::size_t i = loads.size(); i-- > 0;) {
    total += loads[i];
    if (const std::optional<std::size_t> parent = model.nodes[i].parent) {
      below[*parent] += below[i];
    }
  }
  const std::vector<bool> joints = skin_joint_flags(model);
  std::vector<TrunkNode> trunk;
  for (std::size_t i = 0; i < loads.size() && trunk.size() < kLongestTrunk; ++i) {
    if (below[i] > kMostOfTheModel * total) {
      TrunkNode& added = trunk.emplace_back(TrunkNode{i});
      const std::size_t end = subtree_end(model, i);
      for (std::size_t bone = 0; bone < loads.size(); ++bone) {
        if (loads[bone] > 0 && (joints[bone] || (bone >= i && bone < end))) {
          added.bones.push_back(bone);
        }
      }
    }
  }
  return trunk;
}

}  // namespace

RootMotion::RootMotion(const Model& model, Pose pose, const Double3& up)
    : model_(model), pose_(std::move(pose)), up_(up) {
  pose_.physics = false;
  const std::optional<PlayedClip> clip = played_clip(model, pose_);
  duration_ = clip ? clip->duration() : 0;
  if (duration_ == 0) {
    return;
  }
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  const std::vector<Affine> first = nodes_at(0);
  const std::vector<Affine> last = nodes_at(duration_);
  for (const TrunkNode& trunk : trunk_of(model)) {
    const Double3& place = rest->position(trunk.node);
    double reach = 0;
    double above_feet = 0;
    for (const std::size_t bone : trunk.bones) {
      reach = std::max(reach, length(rest->position(bone) - place));
      above_feet = std::max(above_feet, dot(place - rest->position(bone), up_));
    }
    const bool grounded = above_feet <= 0.1 * reach;
    const Double3 way = along_ground(last[trunk.node].origin - first[trunk.node].origin);
    // Less than this is the drift of a loop whose last key is a little short of its first.
    const bool moves = length(way) > std::max(0.02 * reach, 1e-6 * length(first[trunk.node].origin));
    const bool carries = std::ranges::all_of(trunk.bones, [&](std::size_t bone) {
      return dot(last[bone].origin - first[bone].origin, way) >= 0.5 * dot(way, way);
    });
    if (grounded || (moves && carries)) {
      root_ = trunk.node;
      root_start_ = first[trunk.node].origin;
    }
    if (moves && root_ == trunk.node) {
      travel_ = way;
      const Double3 offset = along_ground(root_start_ - place);
      start_offset_ = length(offset) > 0.25 * reach ? offset : Double3();
      steady_ = is_steady();
    }
    if (moves || !grounded) {
      break;
    }
  }
}

std::vector<Affine> RootMotion::nodes_at(double time) const {
  Pose pose = pose_;
  pose.time = time;
  return animate_nodes(model_, pose).nodes.to_model;
}

bool RootMotion::is_steady() const {
  constexpr int kSteps = 12;
  constexpr double kMostSurge = 0.12;  // Of the whole travel.
  for (int step = 1; step < kSteps; ++step) {
    const double share = dot(root_offset_at(duration_ * step / kSteps), travel_) / dot(travel_, travel_);
    if (std::abs(share - static_cast<double>(step) / kSteps) > kMostSurge) {
      return false;
    }
  }
  return true;
}

Double3 RootMotion::root_offset_at(double time) const {
  return root_ ? nodes_at(time)[*root_].origin - root_start_ : Double3();
}

Double3 RootMotion::travel_at(double time) const {
  if (travel_ == Double3()) {
    return {};
  }
  return travel_ * (steady_ ? std::clamp(time / duration_, 0.0, 1.0)
                            : dot(root_offset_at(time), travel_) / dot(travel_, travel_));
}

}  // namespace celrast

#include "assets/formats/vrm/spring_bones.h"

#include <map>
#include <set>

#include "assets/model/assemble.h"
#include "assets/model/node_tree.h"
#include "base/limits.h"

namespace celrast::vrm {
namespace {

/// Indices into Avatar::colliders.
using ColliderGroup = std::vector<std::size_t>;

Collider read_collider(const Field& source, std::size_t node) {
  const Field extended = source["extensions"]["VRMC_springBone_extended_collider"]["shape"];
  const Field shapes = extended ? extended : source["shape"];
  if (const Field plane = shapes["plane"]) {
    return {.node = node, .start = read_vector(plane["offset"]), .normal = read_vector(plane["normal"], {0, 0, 1})};
  }
  const Field capsule = shapes["capsule"];
  const Field shape = capsule ? capsule : shapes["sphere"];
  return {node, read_vector(shape["offset"]), read_vector(shape[capsule ? "tail" : "offset"]),
          shape["radius"].number(0, 0), shape["inside"].flag()};
}

class SpringReader {
 public:
  SpringReader(Model& model, const Extensions& file) : model_(model), avatar_(model.avatar), file_(file) {}

  void read_current(const Field& root) {
    std::vector<std::optional<std::size_t>> colliders;
    for (const Field& source : root["colliders"].items()) {
      const std::optional<std::size_t> node = file_.node(source["node"]);
      colliders.push_back(node ? std::optional(add_collider(read_collider(source, *node))) : std::nullopt);
    }
    for (const Field& source : root["colliderGroups"].items()) {
      ColliderGroup& group = groups_.emplace_back();
      for (const Field& index : source["colliders"].items()) {
        if (const auto collider = gltf::is_in(index.integer(), colliders) ? colliders[index.integer()] : std::nullopt) {
          group.push_back(*collider);
        }
      }
    }
    for (const Field& spring : root["springs"].items()) {
      const std::size_t set = add_collider_set(spring);
      const std::vector<Field> chain = spring["joints"].items();
      for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
        const std::optional<std::size_t> node = file_.node(chain[i]["node"]);
        const std::optional<std::size_t> tail = file_.node(chain[i + 1]["node"]);
        if (node && tail && is_ancestor(model_, *node, *tail)) {
          SpringJoint joint = read_joint(chain[i], "stiffness", read_vector(chain[i]["gravityDir"], kDown));
          joint.center = file_.node(spring["center"]);
          joint.collider_set = set;
          add_joint(joint, *node, tail);
        }
      }
    }
  }

  void read_legacy(const Field& root) {
    for (const Field& source : root["colliderGroups"].items()) {
      ColliderGroup& group = groups_.emplace_back();
      const std::optional<std::size_t> node = file_.node(source["node"]);
      for (const Field& sphere : source["colliders"].items()) {
        if (node) {
          const Double3 center = read_legacy_vector(sphere["offset"]);
          group.push_back(add_collider({*node, center, center, sphere["radius"].number(0, 0)}));
        }
      }
    }
    for (const Field& spring : root["boneGroups"].items()) {
      // The misspelling is the format's.
      SpringJoint joint = read_joint(spring, "stiffiness", read_legacy_vector(spring["gravityDir"], kDown));
      joint.center = file_.node(spring["center"]);
      joint.collider_set = add_collider_set(spring);
      // Every node from each of these down is a joint, whose tail is its first child.
      for (const Field& index : spring["bones"].items()) {
        const std::optional<std::size_t> top = file_.node(index);
        if (!top || joints_.contains(*top)) {
          continue;
        }
        for (std::size_t node = *top, end = subtree_end(model_, node); node < end; ++node) {
          const bool has_child = node + 1 < end && model_.nodes[node + 1].parent == node;
          add_joint(joint, node, has_child ? std::optional(node + 1) : std::nullopt);
        }
      }
    }
  }

  void finish() {
    std::vector<bool> swings(model_.nodes.size());
    for (std::size_t node = 0; node < swings.size(); ++node) {
      const std::optional<std::size_t> parent = model_.nodes[node].parent;
      swings[node] = joints_.contains(node) || (parent && swings[*parent]);
    }
    for (auto& [node, joint] : joints_) {
      if (joint.center && swings[*joint.center]) {  // The specification forbids it.
        joint.center.reset();
      }
      avatar_.springs.push_back(joint);
    }
  }

 private:
  static constexpr Double3 kDown{0, -1, 0};

  SpringJoint read_joint(const Field& source, const char* stiffness, const Double3& gravity) const {
    return {.stiffness = source[stiffness].number(1, 0),
            .drag = source["dragForce"].number(0.5, 0, 1),
            .radius = source["hitRadius"].number(0, 0),
            .gravity = model_.root.vector(normalize(gravity)) * source["gravityPower"].number(0)};
  }

  /// A node that two springs claim stays with the first.
  void add_joint(SpringJoint joint, std::size_t node, std::optional<std::size_t> tail) {
    joint.node = node;
    joint.tail = tail;
    joints_.try_emplace(node, joint);
  }

  std::size_t add_collider(const Collider& collider) {
    avatar_.colliders.push_back(collider);
    return avatar_.colliders.size() - 1;
  }

  std::size_t add_collider_set(const Field& spring) {
    ColliderGroup& set = avatar_.collider_sets.emplace_back();
    std::set<int> seen;
    for (const Field& index : spring["colliderGroups"].items()) {
      if (gltf::is_in(index.integer(), groups_) && seen.insert(index.integer()).second) {
        set.insert(set.end(), groups_[index.integer()].begin(), groups_[index.integer()].end());
      }
    }
    pairs_ += set.size();
    check_limit(model_, pairs_, limits::kSpringColliders, "pairs of a spring and a collider");
    return avatar_.collider_sets.size() - 1;
  }

  const Model& model_;
  Avatar& avatar_;
  const Extensions& file_;
  std::vector<ColliderGroup> groups_;
  std::map<std::size_t, SpringJoint> joints_;
  std::size_t pairs_ = 0;
};

}  // namespace

void read_spring_bones(Model& model, const Extensions& file) {
  SpringReader reader(model, file);
  if (const Field current = file["VRMC_springBone"]) {
    reader.read_current(current);
  } else if (const Field legacy = file["VRM"]["secondaryAnimation"]) {
    reader.read_legacy(legacy);
  } else {
    return;
  }
  reader.finish();
}

}  // namespace celrast::vrm

#include "assets/formats/fbx/nodes.h"

#include <algorithm>
#include <unordered_map>

#include "assets/animation/skeleton/plain_transforms.h"
#include "assets/formats/fbx/clips.h"
#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

/// A node that the file gives several parents goes with the first.
const Object* parent_of(const Object& node) {
  const auto found = std::ranges::find_if(
      node.parents, [](const Link& link) { return link.property.empty() && link.object->kind() == "Model"; });
  return found != node.parents.end() ? found->object : nullptr;
}

bool is_displayed(const Object& node) {
  return node.integer("Show", 1) != 0 && std::ranges::none_of(node.parents, [](const Link& link) {
           return link.object->subtype() == "DisplayLayer" && link.object->integer("Show", 1) == 0;
         });
}

bool is_identity(const Affine& m) {
  return m.x == Double3{1, 0, 0} && m.y == Double3{0, 1, 0} && m.z == Double3{0, 0, 1} && m.origin == Double3{};
}

class NodeReader {
 public:
  NodeReader(Model& model, const Document& document, Meshes& meshes)
      : model_(model), document_(document), meshes_(meshes) {}

  std::vector<RigNode> read() && {
    list_nodes();
    check_limit(model_, rig_.size(), limits::kDraws, "nodes");
    Take still(document_);
    Motion rest(rig_, still);
    // Whether some descendant stays visible when the node is hidden.
    std::vector<bool> shelters(rig_.size());
    for (std::size_t i = rig_.size(); i-- > 0;) {
      if (const auto parent = rig_[i].parent;
          parent && (shelters[i] || rig_[i].object->integer("Visibility Inheritance", 1) == 0)) {
        shelters[*parent] = true;
      }
    }
    for (std::size_t i = 0; i < rig_.size(); ++i) {
      const auto [inner, outer] = rest.scales(i, 0);
      const std::optional<std::size_t> parent = rig_[i].parent;
      rig_[i].node = add_node(rig_[i].object->name(), parent ? std::optional(rig_[*parent].node) : std::nullopt);
      NodeState& state = model_.nodes.back().rest;
      state.translation = rest.translation(i, 0);
      state.rotation = rest.rotation(i, 0);
      state.scale = inner;
      state.outer_scale = outer;
      add_meshes(rig_[i], shelters[i], rest.is_visible(i, 0));
    }
    add_skins();
    report_left_out();
    return std::move(rig_);
  }

 private:
  struct Skinned {
    std::size_t node;
    Affine geometric;
    const std::vector<Cluster>* clusters;
  };

  void list_nodes() {
    for (const Object& object : document_.objects()) {
      if (object.kind() == "Model") {
        children_[parent_of(object)].push_back(&object);
      }
    }
    list_children(nullptr, std::nullopt, 0);
    for (const Object& object : document_.objects()) {
      if (object.kind() == "Model" && !places_.contains(&object)) {
        document_.fail(object, "is in or under a cycle of nodes that contain each other");
      }
    }
  }

  void list_children(const Object* owner, std::optional<std::size_t> parent, std::size_t depth) {
    const auto found = children_.find(owner);
    if (found == children_.end()) {
      return;
    }
    if (depth >= limits::kNesting) {
      document_.fail(*found->second[0], "nests deeper than the limit of " + std::to_string(limits::kNesting));
    }
    // The children of a LOD group are the same thing at falling levels of detail.
    const bool has_levels = owner != nullptr && owner->subtype() == "LodGroup";
    const Object* finest = has_levels ? owner->children_of("Model").front() : nullptr;
    for (const Object* child : found->second) {
      const std::size_t place = places_[child] = rig_.size();
      rig_.push_back({child, parent, depth, 0, is_displayed(*child) && (!has_levels || child == finest)});
      list_children(child, place, depth + 1);
    }
  }

  std::size_t add_node(std::string name, std::optional<std::size_t> parent) {
    check_limit(model_, model_.nodes.size() + 1, limits::kDraws, "nodes or more");
    Node& node = model_.nodes.emplace_back();
    node.name = std::move(name);
    node.parent = parent;
    return model_.nodes.size() - 1;
  }

  void add_meshes(RigNode& owner, bool shelters, bool visible) {
    const std::vector<const Object*> geometries = owner.object->children_of("Geometry");
    for (const Object* geometry : geometries) {
      if (geometry->subtype() != "Mesh") {
        if (visible) {  // Nobody misses one that is hidden.
          const bool is_nurbs = geometry->subtype().spelled().find("Nurb") != std::string_view::npos;
          left_out_[is_nurbs ? "NURBS" : quote(geometry->subtype().spelled()) + " geometry"].push_back(owner.object);
        }
        continue;
      }
      const AddedMesh& added = meshes_.add(*geometry, *owner.object);
      if (!added.index) {
        continue;
      }
      // What is for the mesh alone, and not for the node's children, goes on a child that is made for it.
      const Affine geometric = geometric_transform(*owner.object) * Affine{.origin = added.origin};
      std::size_t holder = owner.node;
      if (geometries.size() > 1 || shelters || !is_identity(geometric)) {
        holder = add_node(owner.object->name() + " (mesh)", owner.node);
        model_.nodes[holder].matrix = geometric;
      }
      model_.nodes[holder].mesh = added.index;
      model_.nodes[holder].rest.visible = visible;
      owner.meshes.push_back({holder, add_blend_shapes(holder, added.deformers.channels)});
      if (!added.deformers.clusters.empty()) {
        skinned_.push_back({holder, geometric, &added.deformers.clusters});
      }
    }
  }

  /// Channels of one name make one expression, across all meshes.
  std::vector<const Object*> add_blend_shapes(std::size_t node, std::span<const BlendChannel> channels) {
    check_limit(model_, bindings_ += channels.size(), limits::kModelRecords,
                "bones and blend shapes or more in its meshes");
    std::vector<const Object*> objects;
    for (const BlendChannel& channel : channels) {
      const std::string name = channel.name.empty() ? std::to_string(objects.size()) : channel.name;
      const auto [place, is_new] = expressions_.try_emplace(name, model_.expressions.size());
      if (is_new) {
        model_.expressions.push_back({name, {channel.object->name()}});
      }
      model_.expressions[place->second].morphs.push_back({node, objects.size()});
      model_.nodes[node].rest.weights.push_back(rest_percent(*channel.object) / 100);
      objects.push_back(channel.object);
    }
    return objects;
  }

  void add_skins() {
    std::vector<Affine> to_root;
    for (const Node& node : model_.nodes) {
      const Affine local = node.matrix ? *node.matrix : to_affine(node.rest);
      to_root.push_back(node.parent ? to_root[*node.parent] * local : local);
    }
    for (const auto& [node, geometric, clusters] : skinned_) {
      check_limit(model_, bindings_ += clusters->size(), limits::kModelRecords,
                  "bones and blend shapes or more in its meshes");
      model_.nodes[node].skin = model_.skins.size();
      Skin& skin = model_.skins.emplace_back();
      for (const Cluster& cluster : *clusters) {
        const std::size_t bone = rig_[places_.at(cluster.bone)].node;
        skin.joints.push_back(bone);
        // A cluster that does not say how it was bound is taken to have been bound at rest.
        skin.inverse_binds.push_back(cluster.inverse_bind ? *cluster.inverse_bind * geometric
                                                          : inverse(to_root[bone]) * to_root[node]);
      }
      skin.joints.push_back(node);
      skin.inverse_binds.emplace_back();
    }
  }

  /// One warning for each kind, since the controls of a rig are dozens of curves.
  void report_left_out() {
    constexpr std::size_t kMostNamed = 5;
    for (const auto& [kind, nodes] : left_out_) {
      std::string message = "left out the " + kind + " of ";
      for (std::size_t i = 0; i < std::min(nodes.size(), kMostNamed); ++i) {
        message.append(i > 0 ? ", " : "").append(quote(nodes[i]->name()));
      }
      if (nodes.size() > kMostNamed) {
        message += " and " + std::to_string(nodes.size() - kMostNamed) + " more";
      }
      warn(model_, message + "; convert what should be drawn to polygons before exporting");
    }
  }

  Model& model_;
  const Document& document_;
  Meshes& meshes_;
  std::unordered_map<const Object*, std::vector<const Object*>> children_;  ///< Null has the roots.
  std::unordered_map<const Object*, std::size_t> places_;                   ///< In the rig.
  std::vector<RigNode> rig_;
  std::vector<Skinned> skinned_;
  std::map<std::string, std::size_t> expressions_;
  std::map<std::string, std::vector<const Object*>> left_out_;  ///< Nodes, by the kind of their geometry.
  std::uint64_t bindings_ = 0;
};

}  // namespace

std::vector<RigNode> read_nodes(Model& model, const Document& document, Meshes& meshes) {
  return NodeReader(model, document, meshes).read();
}

}  // namespace celrast::fbx

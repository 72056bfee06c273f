#include "assets/formats/gltf/nodes.h"

#include <algorithm>
#include <numbers>

#include "assets/animation/skeleton/plain_transforms.h"
#include "assets/formats/gltf/container/json.h"
#include "assets/model/assemble.h"
#include "base/limits.h"

namespace celrast::gltf {
namespace {

constexpr std::size_t kUnplaced = ~std::size_t{0};

ModelCamera read_camera(const spec::Camera& source, const std::string& node_name) {
  ModelCamera camera{source.name.empty() ? node_name : source.name};
  camera.orthographic = source.orthographic;
  camera.ortho_height = 2 * std::abs(source.ymag);
  camera.fov = source.yfov * 180 / std::numbers::pi;
  camera.near = source.znear;
  if (source.orthographic || source.zfar > 0) {
    camera.far = source.zfar;
  }
  return camera;
}

Node read_node(const Model& model, const spec::File& gltf, const spec::Node& source) {
  Node node{source.name};
  if (!source.matrix.empty()) {
    node.matrix = from_matrix(source.matrix.data());
  }
  if (!source.translation.empty()) {
    node.rest.translation = {source.translation[0], source.translation[1], source.translation[2]};
  }
  if (!source.rotation.empty()) {
    node.rest.rotation = normalized({source.rotation[0], source.rotation[1], source.rotation[2], source.rotation[3]});
  }
  if (!source.scale.empty()) {
    node.rest.scale = {source.scale[0], source.scale[1], source.scale[2]};
  }
  const Field visible = source.extensions["KHR_node_visibility"]["visible"];
  node.rest.visible = !visible || visible.flag();
  if (source.camera >= 0) {
    node.camera = read_camera(gltf.cameras[source.camera], source.name);
  }
  if (source.mesh >= 0) {
    const spec::Mesh& mesh = gltf.meshes[source.mesh];
    node.mesh = source.mesh;
    node.name = source.name.empty() ? mesh.name : source.name;
    node.rest.weights = source.weights.empty() ? mesh.weights : source.weights;
    node.rest.weights.resize(model.meshes[source.mesh].targets.size());
    if (source.skin >= 0 && !model.meshes[source.mesh].influences.empty()) {
      node.skin = source.skin;
    }
  }
  return node;
}

class TreeReader {
 public:
  TreeReader(Model& model, const spec::File& gltf)
      : model_(model), gltf_(gltf), places_(gltf.nodes.size(), kUnplaced), listed_(gltf.nodes.size()) {}

  std::vector<std::size_t> read() && {
    std::vector<bool> is_child(gltf_.nodes.size());
    for (const spec::Node& node : gltf_.nodes) {
      for (const int child : node.children) {
        if (is_child[child]) {
          fail(model_, item("nodes", child), "has more than one parent");
        }
        is_child[child] = true;
      }
    }
    if (!gltf_.scenes.empty()) {
      for (const int node : gltf_.scenes[std::max(gltf_.scene, 0)].nodes) {
        listed_[node] = true;
      }
    }
    // Those outside the scene are kept too, because they may be joints.
    for (std::size_t i = 0; i < gltf_.nodes.size(); ++i) {
      if (!is_child[i]) {
        add(i, std::nullopt, 1);
      }
    }
    if (const auto lost = std::find(places_.begin(), places_.end(), kUnplaced); lost != places_.end()) {
      fail(model_, item("nodes", lost - places_.begin()), "is in or under a cycle of nodes that contain each other");
    }
    return std::move(places_);
  }

 private:
  void add(std::size_t index, std::optional<std::size_t> parent, int depth) {
    if (depth > limits::kNesting) {
      fail(model_, item("nodes", index), "nests deeper than the limit of " + std::to_string(limits::kNesting));
    }
    Node node = read_node(model_, gltf_, gltf_.nodes[index]);
    node.parent = parent;
    node.in_scene = gltf_.scenes.empty() || listed_[index] || (parent && model_.nodes[*parent].in_scene);
    places_[index] = model_.nodes.size();
    model_.nodes.push_back(std::move(node));
    for (const int child : gltf_.nodes[index].children) {
      add(child, places_[index], depth + 1);
    }
  }

  Model& model_;
  const spec::File& gltf_;
  std::vector<std::size_t> places_;
  std::vector<bool> listed_;
};

void read_skins(Model& model, const spec::File& gltf, Accessors& accessors, std::span<const std::size_t> places) {
  for (const spec::Skin& source : gltf.skins) {
    Skin skin;
    const bool has_binds = source.inverse_bind_matrices >= 0;
    const auto binds = has_binds ? accessors.numbers(source.inverse_bind_matrices, 16) : std::vector<float>();
    if (has_binds && binds.size() < 16 * source.joints.size()) {
      fail(model, item("skins", model.skins.size()), "has fewer inverseBindMatrices than joints");
    }
    for (const int joint : source.joints) {
      skin.inverse_binds.push_back(has_binds ? from_matrix(&binds[16 * skin.joints.size()]) : Affine{});
      skin.joints.push_back(places[joint]);
    }
    model.skins.push_back(std::move(skin));
  }
  std::vector<std::uint32_t> last_joints;
  for (const ModelMesh& mesh : model.meshes) {
    std::uint32_t& last = last_joints.emplace_back(0);
    for (const Influence& influence : mesh.influences) {
      last = std::max(last, influence.joint);
    }
  }
  for (const Node& node : model.nodes) {
    if (node.skin && node.mesh && last_joints[*node.mesh] >= model.skins[*node.skin].joints.size()) {
      fail(model, item("meshes", *node.mesh),
           "uses joint " + std::to_string(last_joints[*node.mesh]) + ", which " + item("skins", *node.skin) + " lacks");
    }
  }
}

/// EXT_mesh_gpu_instancing. `total` counts the file's instances.
std::vector<Affine> read_instances(const Model& model, const spec::File& gltf, std::size_t node, Accessors& accessors,
                                   std::size_t& total) {
  const Field attributes = gltf.nodes[node].extensions["EXT_mesh_gpu_instancing"]["attributes"];
  const std::vector<Field::Member> given = attributes.members();
  const std::size_t count = given.empty() ? 0 : gltf.accessors[given[0].second.integer()].count;
  check_limit(model, total += count, limits::kDraws, "instances or more");
  const auto read = [&](const char* name, int width) {
    if (attributes[name] && gltf.accessors[attributes[name].integer()].count != count) {
      fail(model, item("nodes", node), "has instance attributes of different lengths");
    }
    return attributes[name] ? accessors.numbers(attributes[name].integer(), width) : std::vector<float>();
  };
  const std::vector<float> moves = read("TRANSLATION", 3);
  const std::vector<float> turns = read("ROTATION", 4);
  const std::vector<float> scales = read("SCALE", 3);
  std::vector<Affine> instances;
  for (std::size_t i = 0; i < count; ++i) {
    NodeState state;
    if (!moves.empty()) {
      state.translation = {moves[3 * i], moves[3 * i + 1], moves[3 * i + 2]};
    }
    if (!turns.empty()) {
      state.rotation = normalized({turns[4 * i], turns[4 * i + 1], turns[4 * i + 2], turns[4 * i + 3]});
    }
    if (!scales.empty()) {
      state.scale = {scales[3 * i], scales[3 * i + 1], scales[3 * i + 2]};
    }
    instances.push_back(to_affine(state));
  }
  return instances;
}

void read_scenes(Model& model, const spec::File& gltf, std::span<const std::size_t> places) {
  for (const spec::Scene& scene : gltf.scenes) {
    model.info.scenes.push_back(scene.name.empty() ? std::to_string(model.scenes.size()) : scene.name);
    std::vector<std::size_t>& nodes = model.scenes.emplace_back();
    for (const int node : scene.nodes) {
      nodes.push_back(places[node]);
    }
  }
}

}  // namespace

std::vector<std::size_t> read_nodes(Model& model, const spec::File& gltf, Accessors& accessors) {
  std::vector<std::size_t> places = TreeReader(model, gltf).read();
  read_skins(model, gltf, accessors, places);
  read_scenes(model, gltf, places);
  std::size_t instances = 0;
  for (std::size_t i = 0; i < places.size(); ++i) {
    model.nodes[places[i]].instances = read_instances(model, gltf, i, accessors, instances);
  }
  // A file may be only a library of meshes.
  for (std::size_t i = 0; gltf.nodes.empty() && i < gltf.meshes.size(); ++i) {
    spec::Node node;
    node.mesh = static_cast<int>(i);
    model.nodes.push_back(read_node(model, gltf, node));
  }
  return places;
}

}  // namespace celrast::gltf

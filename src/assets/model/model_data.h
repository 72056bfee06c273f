// A model as the readers leave it. Every index in it is in range, and every number is finite.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <tuple>

#include "assets/mesh/normals.h"
#include "assets/mesh/vertices.h"
#include "assets/model/avatar.h"
#include "assets/model/clip.h"
#include "assets/model/model.h"
#include "base/file_state.h"
#include "base/memo.h"

namespace celrast {

/// x, y, z and w of a unit quaternion.
using Rotation = std::array<double, 4>;

struct MorphTarget {
  struct Delta {
    std::uint32_t vertex = 0;
    Float3 position;
    Float3 normal;
  };
  /// The shape that the target has at one weight.
  struct Stage {
    double weight = 1;
    std::vector<Delta> deltas;
  };
  std::vector<Delta> deltas;  ///< Only of the vertices that move.
  std::vector<Stage> stages;  ///< In place of `deltas`, for a target with in-betweens: by rising weight, none at 0.
};

struct Influence {
  std::uint32_t joint = 0;
  float weight = 0;
};

struct ModelMesh {
  std::shared_ptr<const Mesh> mesh;  ///< At rest, with the normals of NormalMode::kAuto.
  bool generated_normals = false;

  /// Skins and morph targets number vertices as the file did. `sources` has that number for each vertex of `mesh`.
  VertexSources sources;
  std::size_t source_count = 0;
  std::size_t influences_per_vertex = 0;
  std::vector<Influence> influences;
  std::vector<MorphTarget> targets;
};

struct Skin {
  std::vector<std::size_t> joints;  ///< Nodes.
  std::vector<Affine> inverse_binds;
};

/// What an animation changes in a node.
struct NodeState {
  Double3 translation;
  Rotation rotation{0, 0, 0, 1};
  Double3 scale{1, 1, 1};
  std::vector<double> weights;   ///< One for each morph target of its mesh.
  Double3 outer_scale{1, 1, 1};  ///< Applied after the rotation. FBX undoes a parent's uneven scale with it.
  bool visible = true;           ///< If not, neither are its descendants.
};

struct TriangleRun {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

struct Node {
  std::string name;
  std::optional<std::size_t> parent;
  std::optional<Affine> matrix;  ///< In place of the state's transform.
  NodeState rest;
  bool in_scene = true;  ///< The default one.
  std::optional<std::size_t> mesh;
  std::optional<std::size_t> skin;
  std::optional<ModelCamera> camera;
  /// The groups of an OBJ file have no mesh of their own, but these triangles of the model's only mesh.
  std::vector<TriangleRun> runs;
  std::vector<Affine> instances;  ///< If there are any, its mesh is drawn at each, in the node's own space.
};

struct Expression {
  struct Morph {
    std::size_t node = 0;
    std::size_t target = 0;
    double weight = 1;
  };
  struct Color {
    std::size_t material = 0;
    std::string key;
    std::array<double, 4> target{};  ///< Linear.
  };
  struct UvTransform {
    std::size_t material = 0;
    std::array<float, 6> target{};  ///< As MapPlacement::transform.
  };
  /// The expressions that programs drive by themselves, and that others may therefore override.
  enum Group : std::size_t { kMouth, kBlink, kGaze, kOther };
  enum class Override { kNone, kBlock, kBlend };

  std::string name;
  std::vector<std::string> aliases;  ///< Other names that it answers to.
  bool binary = false;               ///< Whether it is either off or on.
  std::vector<Morph> morphs;
  std::vector<Color> colors;
  std::vector<UvTransform> uv_transforms;
  bool is_vrm = false;  ///< False for a bare morph target.
  Group group = kOther;
  std::array<Override, kOther> overrides{};  ///< What it does to each group while it is on.
};

/// Meshes made from a model in its rest pose, kept so that every picture of it shares them.
struct RestMeshes {
  /// A mesh, the node that deforms it (or none), and Pose's normals, tangents and rewind.
  using Key = std::tuple<std::size_t, std::optional<std::size_t>, NormalMode, bool, bool>;
  std::mutex mutex;
  std::map<Key, Lazy<std::shared_ptr<const Mesh>>> meshes;
};

inline std::uint64_t next_model_serial() {
  static std::atomic<std::uint64_t> count = 0;
  return ++count;
}

struct Model {
  ModelInfo info;
  /// Each place where a file that it names was found or missed. A change there makes the model out of date.
  std::vector<FileState> looked_for;
  bool wires = false;  ///< Whether it has no faces, so that its points and lines are drawn; see wires.h.
  Affine root;         ///< Above every node.
  std::vector<ModelMaterial> materials;
  std::vector<ModelMesh> meshes;
  std::vector<Node> nodes;  ///< Depth first.
  std::vector<Skin> skins;
  std::vector<Clip> clips;
  std::size_t encoded_clip_bytes = 0;  ///< What the decoders of its clips keep in memory.
  std::vector<Expression> expressions;
  std::vector<UvAnimation> uv_animations;
  std::vector<std::vector<std::size_t>> scenes;  ///< The top nodes of each of ModelInfo::scenes.
  /// For each of ModelInfo::variants, the materials that it replaces, each with the one that it puts in its place.
  std::vector<std::map<std::size_t, std::size_t>> variants;
  Avatar avatar;
  std::unique_ptr<RestMeshes> rest_meshes = std::make_unique<RestMeshes>();
  Memo derived;  ///< What posing works out once: the rig, the springs' history and so on.
  /// Different for every model that the process makes, which an address is not.
  std::uint64_t serial = next_model_serial();
};

}  // namespace celrast

#include "assets/formats/fbx/deformers.h"

#include <algorithm>

#include "assets/animation/skeleton/plain_transforms.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "assets/mesh/topology.h"
#include "assets/model/assemble.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

std::optional<Affine> read_matrix(const Document& document, const Record& record) {
  const std::vector<double> m = read_array<double>(document.tree(), record);
  if (m.size() != 16 || !std::ranges::all_of(m, [](double value) { return std::abs(value) <= limits::kMagnitude; })) {
    return std::nullopt;
  }
  return from_matrix(m.data());
}

class DeformerReader {
 public:
  DeformerReader(Model& model, const Document& document, std::span<const std::uint32_t> points, std::size_t point_count,
                 std::uint64_t& deltas)
      : model_(model), document_(document), points_(points), point_count_(point_count), deltas_(deltas) {}

  std::vector<Cluster> read_skin(const Object& skin, ModelMesh& mesh) {
    std::vector<Cluster> clusters;
    std::vector<std::vector<Influence>> by_point(point_count_);
    for (const Object* cluster : skin.children_of("Deformer", "Cluster")) {
      const std::vector<const Object*> bones = cluster->children_of("Model");
      const std::vector<std::int32_t> indices =
          read_array<std::int32_t>(document_.tree(), (*cluster->record)["Indexes"]);
      const std::vector<float> weights = read_array<float>(document_.tree(), (*cluster->record)["Weights"]);
      if (indices.size() != weights.size()) {
        document_.fail(*cluster, "has " + std::to_string(indices.size()) + " vertices but " +
                                     std::to_string(weights.size()) + " weights");
      }
      if (bones.empty()) {
        continue;
      }
      check_limit(model_, deltas_ += indices.size(), limits::kModelVertices, "weights and deltas or more");
      for (std::size_t i = 0; i < indices.size(); ++i) {
        if (is_point(indices[i]) && weights[i] > 0 && std::isfinite(weights[i])) {
          by_point[indices[i]].push_back({static_cast<std::uint32_t>(clusters.size()), weights[i]});
        }
      }
      clusters.push_back({bones[0], read_matrix(document_, (*cluster->record)["Transform"])});
    }
    if (!clusters.empty()) {
      set_influences(by_point, static_cast<std::uint32_t>(clusters.size()), mesh);
    }
    if (const Keyword type = (*skin.record)["SkinningType"].keyword(); type == "DualQuaternion") {
      warn(model_, "its dual quaternion skin is drawn as a linear one, as game engines draw it");
    }
    return clusters;
  }

  /// A channel's shapes are reached at the weights that it lists. All but one are in-betweens.
  MorphTarget read_channel(const Object& channel) {
    const std::vector<const Object*> shapes = channel.children_of("Geometry", "Shape");
    const std::vector<double> percents = read_array<double>(document_.tree(), (*channel.record)["FullWeights"]);
    std::map<double, const Object*> by_weight;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      const bool listed =
          percents.size() == shapes.size() && std::abs(percents[i]) > 1e-3 && std::abs(percents[i]) < 1e6;
      by_weight[listed ? percents[i] / 100 : static_cast<double>(i + 1) / static_cast<double>(shapes.size())] =
          shapes[i];
    }
    // For a single shape, Blender lists how much of its move each vertex makes instead.
    const auto shares = shapes.size() == 1 && percents.size() > 1 ? std::span(percents) : std::span<const double>();
    MorphTarget target;
    for (const auto& [weight, shape] : by_weight) {
      if (by_weight.size() == 1 && weight == 1) {
        target.deltas = read_shape(*shape, shares);
      } else {
        target.stages.push_back({weight, read_shape(*shape, shares)});
      }
    }
    return target;
  }

 private:
  bool is_point(std::int32_t index) {
    if (static_cast<std::size_t>(index) >= point_count_) {
      warn(model_, "a skin or blend shape moves vertices that its mesh does not have");
      return false;
    }
    return true;
  }

  void set_influences(std::vector<std::vector<Influence>>& by_point, std::uint32_t unmoved, ModelMesh& mesh) {
    constexpr std::size_t kMostInfluences = 32;
    std::size_t width = 1;
    for (std::vector<Influence>& influences : by_point) {
      if (influences.size() > kMostInfluences) {
        std::ranges::stable_sort(influences, std::greater(), &Influence::weight);
        influences.resize(kMostInfluences);
      } else if (influences.empty()) {
        influences.push_back({unmoved, 1});
      }
      width = std::max(width, influences.size());
    }
    check_limit(model_, deltas_ += points_.size() * width, limits::kModelVertices, "weights and deltas or more");
    mesh.influences_per_vertex = width;
    mesh.influences.resize(points_.size() * width);
    for (std::size_t vertex = 0; vertex < points_.size(); ++vertex) {
      std::ranges::copy(by_point[points_[vertex]], &mesh.influences[vertex * width]);
    }
  }

  std::vector<MorphTarget::Delta> read_shape(const Object& shape, std::span<const double> percents) {
    const std::vector<std::int32_t> indices = read_array<std::int32_t>(document_.tree(), (*shape.record)["Indexes"]);
    const std::vector<Double3> moves = read_vectors(document_.tree(), (*shape.record)["Vertices"]);
    std::vector<Double3> turns = read_vectors(document_.tree(), (*shape.record)["Normals"]);
    if (moves.size() != indices.size()) {
      document_.fail(shape, "has " + std::to_string(indices.size()) + " indices but " + std::to_string(moves.size()) +
                                " vertices");
    }
    turns.resize(moves.size());
    list_vertices_of_points();
    const auto usable = [](const Double3& v) { return dot(v, v) < 1e30 ? to_float(v) : Float3{}; };
    std::vector<MorphTarget::Delta> deltas;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const double share = percents.size() == indices.size() ? percents[i] / 100 : 1;
      const Float3 move = usable(moves[i] * share);
      const Float3 turn = usable(turns[i] * share);
      if (is_point(indices[i]) && (move != Float3{} || turn != Float3{})) {
        for (std::uint32_t vertex = first_vertex_[indices[i]]; vertex != kNoIndex; vertex = next_vertex_[vertex]) {
          deltas.push_back({vertex, move, turn});
        }
        check_limit(model_, deltas_ + deltas.size(), limits::kModelVertices, "weights and deltas or more");
      }
    }
    deltas_ += std::max(deltas.size(), indices.size());
    return deltas;
  }

  void list_vertices_of_points() {
    if (first_vertex_.empty()) {
      first_vertex_.assign(point_count_, kNoIndex);
      for (std::uint32_t vertex = 0; vertex < points_.size(); ++vertex) {
        next_vertex_.push_back(std::exchange(first_vertex_[points_[vertex]], vertex));
      }
    }
  }

  Model& model_;
  const Document& document_;
  std::span<const std::uint32_t> points_;
  std::size_t point_count_;
  std::uint64_t& deltas_;
  // The vertices that were made of each control point, as linked lists.
  std::vector<std::uint32_t> first_vertex_;
  std::vector<std::uint32_t> next_vertex_;
};

}  // namespace

Deformers read_deformers(Model& model, const Document& document, const Object& geometry,
                         std::span<const std::uint32_t> points, std::size_t point_count, ModelMesh& mesh,
                         std::uint64_t& deltas) {
  DeformerReader reader(model, document, points, point_count, deltas);
  Deformers deformers;
  for (const Object* deformer : geometry.children_of("Deformer")) {
    if (deformer->subtype() == "Skin" && deformers.clusters.empty()) {
      deformers.clusters = reader.read_skin(*deformer, mesh);
    } else if (deformer->subtype() == "BlendShape") {
      // Maya puts the deformer's name before each of its channels'.
      const std::string prefix = deformer->name() + ".";
      for (const Object* channel : deformer->children_of("Deformer", "BlendShapeChannel")) {
        check_limit(model, mesh.targets.size() + 1, limits::kMorphTargets, "blend shapes or more in one mesh");
        const std::string name = channel->name();
        deformers.channels.push_back({channel, name.substr(name.starts_with(prefix) ? prefix.size() : 0)});
        mesh.targets.push_back(reader.read_channel(*channel));
      }
    } else if (deformer->subtype() == "VertexCacheDeformer") {
      warn(model, "its vertex cache is not played; bake it to bones or blend shapes");
    }
  }
  return deformers;
}

}  // namespace celrast::fbx

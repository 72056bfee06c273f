#include "assets/animation/deform.h"

#include <Eigen/Core>
#include <algorithm>

#include "base/parallel.h"

namespace celrast {
namespace {

/// The shapes that make up a target at a weight, with the share of each. A target with in-betweens goes in a straight
/// line from one stage to the next, where the mesh at rest is the stage at 0, and carries on past the outermost.
std::vector<std::pair<std::span<const MorphTarget::Delta>, double>> shapes_at(const MorphTarget& target,
                                                                              double weight) {
  if (target.stages.empty()) {
    return {{target.deltas, weight}};
  }
  const MorphTarget::Stage rest{0, {}};
  std::vector<const MorphTarget::Stage*> stages{&rest};
  for (const MorphTarget::Stage& stage : target.stages) {
    stages.insert(stage.weight < 0 ? stages.end() - 1 : stages.end(), &stage);
  }
  const auto above = std::find_if(stages.begin() + 1, stages.end() - 1, [&](auto* s) { return s->weight >= weight; });
  const MorphTarget::Stage& from = **(above - 1);
  const MorphTarget::Stage& to = **above;
  const double share = (weight - from.weight) / (to.weight - from.weight);
  return {{from.deltas, 1 - share}, {to.deltas, share}};
}

void morph(const ModelMesh& source, std::span<const double> weights, Mesh& mesh) {
  if (std::all_of(weights.begin(), weights.end(), [](double weight) { return weight == 0; })) {
    return;
  }
  std::vector<Double3> moves(source.source_count);
  std::vector<Double3> turns(source.source_count);
  for (std::size_t target = 0; target < weights.size(); ++target) {
    if (weights[target] != 0) {
      for (const auto& [deltas, share] : shapes_at(source.targets[target], weights[target])) {
        for (const MorphTarget::Delta& delta : deltas) {
          moves[delta.vertex] = moves[delta.vertex] + to_double(delta.position) * share;
          turns[delta.vertex] = turns[delta.vertex] + to_double(delta.normal) * share;
        }
      }
    }
  }
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
    mesh.positions[i] = to_float4(to_double(mesh.positions[i]) + moves[source.sources[i]]);
    mesh.normals[i] = to_float4(to_double(mesh.normals[i]) + turns[source.sources[i]]);
  }
  mesh.tangents.clear();
  if (source.generated_normals) {
    mesh.normals.clear();
  }
}

/// The weighted mean of a vertex's joints. One with no weight stays where it is.
Affine blend(std::span<const Influence> influences, std::span<const Affine> joints) {
  double total = 0;
  for (const Influence& influence : influences) {
    total += influence.weight;
  }
  if (total == 0) {
    return {};
  }
  // An Affine is four columns of three numbers.
  using Columns = Eigen::Matrix<double, 3, 4>;
  static_assert(sizeof(Affine) == sizeof(Columns));
  Columns sum = Columns::Zero();
  for (const Influence& influence : influences) {
    if (influence.weight != 0) {
      sum += Eigen::Map<const Columns>(reinterpret_cast<const double*>(&joints[influence.joint])) *
             (influence.weight / total);
    }
  }
  const auto column = [&](int i) { return Double3{sum(0, i), sum(1, i), sum(2, i)}; };
  return {column(0), column(1), column(2), column(3)};
}

void skin(const ModelMesh& source, std::span<const Affine> joints, Mesh& mesh) {
  std::vector<std::uint8_t> mirrored(mesh.positions.size());
  for_each_block(mesh.positions.size(), [&](std::size_t begin, std::size_t end) {
    const std::size_t count = source.influences_per_vertex;
    for (std::size_t i = begin; i < end; ++i) {
      const Affine matrix = blend(std::span(source.influences).subspan(source.sources[i] * count, count), joints);
      mirrored[i] = matrix.determinant() < 0 ? 1 : 0;
      mesh.positions[i] = to_float4(matrix.point(to_double(mesh.positions[i])));
      if (!mesh.normals.empty()) {
        mesh.normals[i] = to_float4(normalize(matrix.for_normals().vector(to_double(mesh.normals[i]))));
      }
      if (!mesh.tangents.empty()) {
        const Float4 tangent = mesh.tangents[i];
        mesh.tangents[i] = to_float4(matrix.vector(to_double(tangent)), mirrored[i] != 0 ? -tangent.w : tangent.w);
      }
    }
  });
  // A mirrored joint keeps faces outward, as a mirrored node does.
  for (std::size_t corner = 0; corner < mesh.indices.size(); corner += 3) {
    std::uint32_t* triangle = &mesh.indices[corner];
    if (mirrored[triangle[0]] + mirrored[triangle[1]] + mirrored[triangle[2]] > 1) {
      std::swap(triangle[1], triangle[2]);
    }
  }
}

}  // namespace

Mesh deform(const ModelMesh& source, std::span<const double> weights, std::span<const Affine> joints) {
  Mesh mesh = *source.mesh;
  morph(source, weights, mesh);
  if (!joints.empty()) {
    skin(source, joints, mesh);
  }
  sanitize_vertices(mesh, nullptr);
  return mesh;
}

}  // namespace celrast

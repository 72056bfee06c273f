#include "assets/animation/pose.h"

#include <algorithm>
#include <atomic>

#include "assets/animation/animator.h"
#include "assets/animation/deform.h"
#include "assets/animation/humanoid/retarget.h"
#include "assets/animation/material_animation.h"
#include "assets/animation/names.h"
#include "assets/mesh/normals.h"
#include "assets/model/node_tree.h"
#include "base/parallel.h"

namespace celrast {
namespace {

Mesh without_triangles(Mesh mesh, std::span<const TriangleRun> runs) {
  std::vector<bool> removed(mesh.indices.size() / 3);
  for (const TriangleRun& run : runs) {
    std::fill_n(removed.begin() + run.first, run.count, true);
  }
  std::uint32_t kept = 0;
  for (MeshPart& part : mesh.parts) {
    const std::uint32_t first = std::exchange(part.first_triangle, kept);
    for (std::size_t triangle = first; triangle < first + part.triangle_count; ++triangle) {
      if (!removed[triangle]) {
        std::copy_n(&mesh.indices[3 * triangle], 3, &mesh.indices[std::size_t{3} * kept++]);
      }
    }
    part.triangle_count = kept - part.first_triangle;
  }
  mesh.indices.resize(std::size_t{3} * kept);
  std::erase_if(mesh.parts, [](const MeshPart& part) { return part.triangle_count == 0; });
  sanitize_vertices(mesh, nullptr);
  return mesh;
}

bool needs_rewinding(const Mesh& mesh) {
  std::atomic<bool> found = false;
  for_each_block(mesh.indices.size() / 3, [&](std::size_t begin, std::size_t end) {
    for (std::size_t triangle = begin; triangle < end && !found; ++triangle) {
      if (faces_away_from_normals(mesh, 3 * triangle)) {
        found = true;
      }
    }
  });
  return found;
}

std::vector<int> normal_map_uv_sets(const Model& model) {
  std::vector<int> sets;
  for (const ModelMaterial& material : model.materials) {
    const auto map = material.maps.find("normal_map");
    sets.push_back(map == material.maps.end() ? 0 : map->second.placement.uv_set);
  }
  return sets;
}

/// A skinned mesh with tangents made once, at rest, for the skin to carry. Making them anew costs a tenth of a frame.
std::shared_ptr<const ModelMesh> with_rest_tangents(const Model& model, std::size_t index) {
  const auto all = model.derived.get(
      "rest tangents", [&] { return std::make_shared<std::vector<Lazy<ModelMesh>>>(model.meshes.size()); });
  const ModelMesh& made = (*all)[index].get([&] {
    ModelMesh copy = model.meshes[index];
    Mesh mesh = *copy.mesh;
    complete_tangents(mesh, normal_map_uv_sets(model), &copy.sources);
    copy.mesh = std::make_shared<const Mesh>(std::move(mesh));
    return copy;
  });
  return {all, &made};
}

/// Gives a mesh the winding, normals and tangents that the pose asks for.
std::shared_ptr<const Mesh> finish(Mesh mesh, const Model& model, const Pose& pose) {
  if (pose.rewind && !model.wires && !mesh.normals.empty()) {
    for (std::size_t corner = 0; corner < mesh.indices.size(); corner += 3) {
      if (faces_away_from_normals(mesh, corner)) {
        std::swap(mesh.indices[corner + 1], mesh.indices[corner + 2]);
      }
    }
  }
  if (pose.normals != NormalMode::kAuto) {
    mesh.normals.clear();
    mesh.tangents.clear();
  }
  complete_normals(mesh, pose.normals, {}, nullptr);
  if (pose.tangents) {
    complete_tangents(mesh, normal_map_uv_sets(model), nullptr);
  }
  measure_parts(mesh);
  return std::make_shared<const Mesh>(std::move(mesh));
}

/// Scaling a node to nothing is how animators hide it, and a transform that overflowed is of no more use.
bool has_size(const Affine& m) {
  const double size = length(m.x) + length(m.y) + length(m.z);
  return size > 0 && size + length(m.origin) < 1e18;
}

/// A model's nodes in one pose.
class Poser {
 public:
  Poser(const Model& model, const Pose& pose) : model_(model), pose_(pose), materials_(model.materials) {
    AnimatedNodes animated = animate_nodes(model, pose);
    states_ = std::move(animated.nodes.states);
    to_model_ = std::move(animated.nodes.to_model);
    joints_rest_ = animated.at_rest;
    if (const std::optional<PlayedClip> played = played_clip(model, pose); played && played->source == &model) {
      apply_material_tracks(played->clip().material_tracks, played->time, materials_);
    }
    for (const auto& [expression, weight] : animated.expressions) {
      apply_expression(model, *expression, weight, states_, materials_);
    }
    apply_uv_animations(model.uv_animations, pose.time, materials_);
    if (pose.variant) {
      const std::vector<ModelMaterial> originals = materials_;
      for (const auto& [replaced, replacement] : model.variants[find_variant(model, *pose.variant)]) {
        materials_[replaced] = originals[replacement];
      }
    }
  }

  PosedModel place() && {
    const std::vector<bool> in_scene = nodes_in_scene(model_, pose_);
    const std::vector<bool> hidden = hidden_nodes(model_, pose_);
    PosedModel posed{{}, std::move(materials_)};
    std::vector<std::size_t> drawn;
    for (std::size_t i = 0; i < hidden.size(); ++i) {
      const Node& node = model_.nodes[i];
      states_[i].visible = states_[i].visible && (!node.parent || states_[*node.parent].visible);
      if (node.camera && in_scene[i]) {
        posed.cameras.push_back(*node.camera);
        posed.cameras.back().to_model = has_size(to_model_[i]) ? to_model_[i] : Affine{};
      }
      if (hidden[i] || !states_[i].visible) {
        hidden_runs_.insert(hidden_runs_.end(), node.runs.begin(), node.runs.end());
      } else if (node.mesh) {
        drawn.push_back(i);
      }
    }
    posed.instances.resize(drawn.size());
    for_each_index(drawn.size(), [&](std::size_t i) {
      posed.instances[i] = {mesh_of(drawn[i]), model_.nodes[drawn[i]].skin ? Affine{} : to_model_[drawn[i]]};
    });
    posed.instances = with_copies(std::move(posed.instances), drawn);
    std::erase_if(posed.instances, [](const MeshInstance& instance) {
      return instance.mesh->indices.empty() || !has_size(instance.to_model);
    });
    posed.nodes = std::move(to_model_);
    return posed;
  }

 private:
  /// `placed` has one entry for each of the nodes. A node with instances gives one for each of those.
  std::vector<MeshInstance> with_copies(std::vector<MeshInstance> placed, std::span<const std::size_t> nodes) const {
    std::vector<MeshInstance> all;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::vector<Affine>& copies = model_.nodes[nodes[i]].instances;
      for (const Affine& copy : copies) {
        all.push_back({placed[i].mesh, placed[i].to_model * copy});
      }
      if (copies.empty()) {
        all.push_back(std::move(placed[i]));
      }
    }
    return all;
  }

  std::shared_ptr<const Mesh> mesh_of(std::size_t index) const {
    const Node& node = model_.nodes[index];
    const ModelMesh& source = model_.meshes[node.mesh.value()];
    const std::vector<double>& weights = states_[index].weights;
    const bool deformed = node.skin || std::any_of(weights.begin(), weights.end(), [](double w) { return w != 0; });
    const auto make = [&] {
      if (!hidden_runs_.empty()) {
        return finish(without_triangles(*source.mesh, hidden_runs_), model_, pose_);
      }
      // Only for clips from other files. Version 1.0 made tangents from the posed mesh for a model's own clips, and
      // those pictures must not change.
      if (node.skin && pose_.tangents && !pose_.animation_files.empty() && !is_complete(source.mesh->tangents)) {
        return finish(deform(*with_rest_tangents(model_, *node.mesh), weights, joints_of(node)), model_, pose_);
      }
      if (deformed) {
        return finish(deform(source, weights, joints_of(node)), model_, pose_);
      }
      const bool ready = pose_.normals == NormalMode::kAuto &&
                         (!pose_.tangents || is_complete(source.mesh->tangents)) &&
                         (!pose_.rewind || source.generated_normals || !needs_rewinding(*source.mesh));
      return ready ? source.mesh : finish(*source.mesh, model_, pose_);
    };
    if (!hidden_runs_.empty() || (node.skin && !joints_rest_) || (deformed && weights != node.rest.weights)) {
      return make();
    }
    std::unique_lock lock(model_.rest_meshes->mutex);
    const auto& shared = model_.rest_meshes->meshes[{node.mesh.value(), deformed ? std::optional(index) : std::nullopt,
                                                     pose_.normals, pose_.tangents, pose_.rewind}];
    lock.unlock();
    return shared.get(make);
  }

  std::vector<Affine> joints_of(const Node& node) const {
    return node.skin ? joint_matrices(model_.skins[*node.skin], to_model_) : std::vector<Affine>();
  }

  const Model& model_;
  const Pose& pose_;
  std::vector<ModelMaterial> materials_;
  std::vector<NodeState> states_;
  std::vector<Affine> to_model_;
  bool joints_rest_ = false;
  std::vector<TriangleRun> hidden_runs_;
};

}  // namespace

PosedModel pose_model(const Model& model, const Pose& pose) { return Poser(model, pose).place(); }

bool clips_fit(const Model& model, const Pose& pose) {
  try {
    for (const std::shared_ptr<const Model>& file : pose.animation_files) {
      const Retargeting tried(*file, file->clips.at(0), model, pose);
    }
  } catch (const PoseError&) {
    return false;
  }
  return true;
}

const ModelInfo& model_info(const Model& model) { return model.info; }

}  // namespace celrast

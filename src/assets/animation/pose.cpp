#include "assets/animation/pose.h"

#include <algorithm>
#include <atomic>
#include <charconv>

#include "assets/animation/animation.h"
#include "assets/animation/deform.h"
#include "assets/animation/expressions.h"
#include "assets/mesh/normals.h"
#include "base/parallel.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace {

template <class Items>
[[noreturn]] void throw_unknown(const Model& model, const std::string& kind, const std::string& name,
                                const Items& items) {
  std::vector<std::string_view> names;
  for (const auto& item : items) {
    if (!item.name.empty()) {
      names.emplace_back(item.name);
    }
  }
  const std::string owner = model.info.files.empty() ? "a shape" : model.info.files[0].filename().string();
  throw Error(owner + " has no " + kind + " \"" + name + "\"" +
              (names.empty() ? "; it has no named " + kind + "s" : did_you_mean(name, names)));
}

std::size_t clip_index(const Model& model, const std::string& animation) {
  const std::vector<ClipInfo>& clips = model.info.animations;
  const auto named = std::find_if(clips.begin(), clips.end(), [&](const ClipInfo& c) { return c.name == animation; });
  if (named != clips.end()) {
    return named - clips.begin();
  }
  std::size_t number = 0;
  const char* end = animation.data() + animation.size();
  const auto [stop, error] = std::from_chars(animation.data(), end, number);
  if (error != std::errc() || stop != end || number >= clips.size()) {
    throw_unknown(model, "animation", animation, clips);
  }
  return number;
}

const Expression& find_expression(const Model& model, const std::string& name) {
  const auto find = [&](const auto& matches) {
    return std::find_if(model.expressions.begin(), model.expressions.end(), matches);
  };
  auto found = find([&](const Expression& e) { return e.name == name; });
  if (found == model.expressions.end() && !name.empty()) {
    const std::string wanted = lower_case(name);
    const auto is_wanted = [&](const std::string& other) { return lower_case(other) == wanted; };
    found = find([&](const Expression& e) {
      return is_wanted(e.name) || std::any_of(e.aliases.begin(), e.aliases.end(), is_wanted);
    });
  }
  if (found == model.expressions.end()) {
    throw_unknown(model, "expression", name, model.expressions);
  }
  return *found;
}

/// * stands for any text and ? for any one character.
bool matches_pattern(std::string_view pattern, std::string_view name) {
  const auto after_character = [&](std::size_t at) {
    do {
      ++at;
    } while (at < name.size() && (static_cast<std::uint8_t>(name[at]) & 0xC0U) == 0x80);
    return at;
  };
  std::size_t p = 0;
  std::size_t after_star = 0;  // 0 before the first star.
  std::size_t retry = 0;
  for (std::size_t n = 0; n < name.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      after_star = ++p;
      retry = n;
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == name[n])) {
      n = pattern[p++] == '?' ? after_character(n) : n + 1;
    } else if (after_star != 0) {
      p = after_star;
      n = retry = after_character(retry);
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == std::string_view::npos;
}

std::vector<bool> hidden_nodes(const Model& model, std::span<const std::string> patterns) {
  std::vector<bool> hidden(model.nodes.size());
  for (const std::string& pattern : patterns) {
    bool found = false;
    for (std::size_t i = 0; i < hidden.size(); ++i) {
      if (matches_pattern(pattern, model.nodes[i].name)) {
        hidden[i] = found = true;
      }
    }
    if (!found) {
      throw_unknown(model, "node", pattern, model.nodes);
    }
  }
  for (std::size_t i = 0; i < hidden.size(); ++i) {
    const Node& node = model.nodes[i];
    hidden[i] = hidden[i] || !node.in_scene || (node.parent && hidden[*node.parent]);
  }
  return hidden;
}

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
    complete_tangents(mesh, normal_map_uv_sets(model));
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
    for (const Node& node : model.nodes) {
      states_.push_back(node.rest);
    }
    if (pose.animation) {
      const std::size_t clip = clip_index(model, *pose.animation);
      apply_clip(model.clips[clip], std::clamp(pose.time, 0.0, model.info.animations[clip].duration), states_);
    }
    for (const auto& [name, weight] : pose.expressions) {
      apply_expression(model, find_expression(model, name), weight, states_, materials_);
    }
    for (const Node& node : model.nodes) {
      const Affine local = node.matrix ? *node.matrix : to_affine(states_[to_model_.size()]);
      to_model_.push_back((node.parent ? to_model_[*node.parent] : model.root) * local);
    }
  }

  PosedModel place() && {
    const std::vector<bool> hidden = hidden_nodes(model_, pose_.hide);
    PosedModel posed{{}, std::move(materials_)};
    std::vector<std::size_t> drawn;
    for (std::size_t i = 0; i < hidden.size(); ++i) {
      const Node& node = model_.nodes[i];
      if (node.camera && node.in_scene) {
        posed.cameras.push_back(*node.camera);
        posed.cameras.back().to_model = has_size(to_model_[i]) ? to_model_[i] : Affine{};
      }
      if (hidden[i]) {
        hidden_runs_.insert(hidden_runs_.end(), node.runs.begin(), node.runs.end());
      } else if (node.mesh) {
        drawn.push_back(i);
      }
    }
    posed.instances.resize(drawn.size());
    for_each_index(drawn.size(), [&](std::size_t i) {
      posed.instances[i] = {mesh_of(drawn[i]), model_.nodes[drawn[i]].skin ? Affine{} : to_model_[drawn[i]]};
    });
    std::erase_if(posed.instances, [](const MeshInstance& instance) {
      return instance.mesh->indices.empty() || !has_size(instance.to_model);
    });
    return posed;
  }

 private:
  std::shared_ptr<const Mesh> mesh_of(std::size_t index) const {
    const Node& node = model_.nodes[index];
    const ModelMesh& source = model_.meshes[node.mesh.value()];
    const std::vector<double>& weights = states_[index].weights;
    const bool deformed = node.skin || std::any_of(weights.begin(), weights.end(), [](double w) { return w != 0; });
    const auto make = [&] {
      if (!hidden_runs_.empty()) {
        return finish(without_triangles(*source.mesh, hidden_runs_), model_, pose_);
      }
      if (deformed) {
        return finish(deform(source, weights, joints_of(node)), model_, pose_);
      }
      const bool ready = pose_.normals == NormalMode::kAuto &&
                         (!pose_.tangents || is_complete(source.mesh->tangents)) &&
                         (!pose_.rewind || source.generated_normals || !needs_rewinding(*source.mesh));
      return ready ? source.mesh : finish(*source.mesh, model_, pose_);
    };
    if (!hidden_runs_.empty() || (node.skin && pose_.animation) || (deformed && weights != node.rest.weights)) {
      return make();
    }
    std::unique_lock lock(model_.rest_meshes->mutex);
    const auto& shared = model_.rest_meshes->meshes[{node.mesh.value(), deformed ? std::optional(index) : std::nullopt,
                                                     pose_.normals, pose_.tangents, pose_.rewind}];
    lock.unlock();
    return shared.get(make);
  }

  std::vector<Affine> joints_of(const Node& node) const {
    std::vector<Affine> joints;
    if (node.skin) {
      const Skin& skin = model_.skins[*node.skin];
      for (std::size_t i = 0; i < skin.joints.size(); ++i) {
        joints.push_back(to_model_[skin.joints[i]] * skin.inverse_binds[i]);
      }
    }
    return joints;
  }

  const Model& model_;
  const Pose& pose_;
  std::vector<ModelMaterial> materials_;
  std::vector<NodeState> states_;
  std::vector<Affine> to_model_;
  std::vector<TriangleRun> hidden_runs_;
};

}  // namespace

PosedModel pose_model(const Model& model, const Pose& pose) { return Poser(model, pose).place(); }

ClipInfo find_clip(const Model& model, const std::string& animation) {
  return model.info.animations[clip_index(model, animation)];
}

const ModelInfo& model_info(const Model& model) { return model.info; }

}  // namespace celrast

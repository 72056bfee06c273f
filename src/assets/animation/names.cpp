#include "assets/animation/names.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "assets/model/node_tree.h"
#include "base/text.h"

namespace celrast {
namespace {

template <class Items>
void add_names(const Items& items, std::vector<std::string_view>& names) {
  for (const auto& item : items) {
    if (!item.name.empty()) {
      names.emplace_back(item.name);
    }
  }
}

std::string owner_name(const Model& model) {
  return model.info.files.empty() ? "a shape" : model.info.files[0].filename().string();
}

template <class Items>
[[noreturn]] void throw_unknown(const Model& model, std::string_view key, const std::string& kind,
                                const std::string& name, const Items& items) {
  std::vector<std::string_view> names;
  add_names(items, names);
  throw PoseError(key, owner_name(model) + " has no " + kind + " " + quote(name) +
                           (names.empty() ? "; it has no named " + kind + "s" : did_you_mean(name, names)));
}

/// `key` is also what the things are called.
std::size_t find_by_name_or_number(const Model& model, std::string_view key, const std::string& name,
                                   std::span<const std::string> names) {
  auto index = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  for (std::size_t i = 0; index == names.size() && i < names.size(); ++i) {
    index = std::to_string(i) == name ? i : index;
  }
  if (index == names.size()) {
    const std::vector<std::string_view> known(names.begin(), names.end());
    throw PoseError(key, owner_name(model) + " has no " + std::string(key) + " " + quote(name) +
                             (known.empty() ? "; it has none" : did_you_mean(name, known)));
  }
  return index;
}

/// The clips of a pose's animation files and then the model's own, as list_clips() gives them.
struct ClipList {
  ClipList(const Model& model, const Pose& pose) {
    std::set<std::string> taken;
    const auto add = [&](const Model& source, bool is_file) {
      const std::string stem = source.info.files.empty() ? "" : source.info.files[0].stem().string();
      const std::size_t first = infos.size();
      const bool one_moves = std::ranges::count(source.info.animations, false, &ClipInfo::is_pose) == 1;
      for (ClipInfo info : source.info.animations) {
        if (is_file && (source.clips.size() == 1 || (one_moves && !info.is_pose()))) {
          info.name = stem;
        }
        info.name = taken.contains(info.name) ? stem + "/" + info.name : info.name;
        places.push_back({&source, infos.size() - first});
        infos.push_back(std::move(info));
      }
      for (std::size_t i = first; is_file && i < infos.size(); ++i) {
        taken.insert(infos[i].name);
      }
    };
    for (const std::shared_ptr<const Model>& file : pose.animation_files) {
      add(*file, true);
    }
    add(model, false);
    for (std::size_t i = 0; i < infos.size(); ++i) {
      numbers.try_emplace(infos[i].name, i);
    }
  }

  /// By its name in the list, or its name in its own file, or its number in the list.
  std::size_t find(const Model& model, const std::string& animation) const {
    if (const auto named = numbers.find(animation); named != numbers.end()) {
      return named->second;
    }
    std::size_t number = 0;
    const char* end = animation.data() + animation.size();
    const auto [stop, error] = std::from_chars(animation.data(), end, number);
    if (error == std::errc() && stop == end && number < infos.size()) {
      return number;
    }
    const auto named = std::ranges::find(places, animation, &PlayedClip::own_name);
    if (named == places.end()) {
      throw_unknown(places.empty() ? model : *places.front().source, "animation", "animation", animation, infos);
    }
    return named - places.begin();
  }

  std::vector<ClipInfo> infos;
  std::vector<PlayedClip> places;
  std::map<std::string, std::size_t> numbers;  ///< Of the first clip with each name.
};

/// Every pose looks its clip up, and a model may have thousands.
std::shared_ptr<const ClipList> clip_list(const Model& model, const Pose& pose) {
  std::string key = "clip list";
  for (const std::shared_ptr<const Model>& file : pose.animation_files) {
    key.append(" ").append(std::to_string(file->serial));
  }
  return model.derived.get(key, [&] { return std::make_shared<ClipList>(model, pose); });
}

}  // namespace

std::vector<ClipInfo> list_clips(const Model& model, const Pose& pose) { return clip_list(model, pose)->infos; }

std::vector<std::string> own_clip_names(const Model& model, const Pose& pose) {
  const auto list = clip_list(model, pose);
  std::vector<std::string> names(list->places.size());
  std::ranges::transform(list->places, names.begin(), &PlayedClip::own_name);
  return names;
}

ClipInfo find_clip(const Model& model, const Pose& pose, const std::string& animation) {
  const auto list = clip_list(model, pose);
  return list->infos[list->find(model, animation)];
}

std::optional<PlayedClip> played_clip(const Model& model, const Pose& pose) {
  if (!pose.animation) {
    return std::nullopt;
  }
  const auto list = clip_list(model, pose);
  PlayedClip played = list->places[list->find(model, *pose.animation)];
  played.time = std::clamp(pose.time, 0.0, played.duration());
  return played;
}

const Expression* expression_named(const Model& model, std::string_view name) {
  auto found = std::ranges::find(model.expressions, name, &Expression::name);
  if (found == model.expressions.end() && !name.empty()) {
    const std::string wanted = lower_case(name);
    const auto is_wanted = [&](const std::string& other) { return lower_case(other) == wanted; };
    found = std::ranges::find_if(model.expressions, [&](const Expression& e) {
      return is_wanted(e.name) || std::ranges::any_of(e.aliases, is_wanted);
    });
  }
  return found == model.expressions.end() ? nullptr : &*found;
}

const Expression& find_expression(const Model& model, const std::string& name) {
  const Expression* found = expression_named(model, name);
  if (found == nullptr) {
    throw_unknown(model, "expressions", "expression", name, model.expressions);
  }
  return *found;
}

std::size_t find_variant(const Model& model, const std::string& name) {
  return find_by_name_or_number(model, "variant", name, model.info.variants);
}

std::vector<bool> nodes_in_scene(const Model& model, const Pose& pose) {
  std::vector<bool> listed(model.nodes.size());
  if (pose.scene) {
    for (const std::size_t node :
         model.scenes[find_by_name_or_number(model, "scene", *pose.scene, model.info.scenes)]) {
      listed[node] = true;
    }
  }
  for (std::size_t i = 0; i < listed.size(); ++i) {
    const Node& node = model.nodes[i];
    listed[i] = pose.scene ? listed[i] || (node.parent && listed[*node.parent]) : node.in_scene;
  }
  return listed;
}

std::vector<bool> hidden_nodes(const Model& model, const Pose& pose) {
  const std::vector<bool> in_scene = nodes_in_scene(model, pose);
  std::vector<bool> hidden(model.nodes.size());
  for (const std::string& pattern : pose.hide) {
    bool found = false;
    for (std::size_t i = 0; i < hidden.size(); ++i) {
      if (matches_pattern(pattern, model.nodes[i].name)) {
        hidden[i] = found = true;
      }
    }
    if (!found) {
      throw_unknown(model, "hide", "node", pattern, model.nodes);
    }
  }
  for (std::size_t i = 0; i < hidden.size(); ++i) {
    const Node& node = model.nodes[i];
    hidden[i] = hidden[i] || (node.parent && hidden[*node.parent]);
  }
  // Some exporters list a node in the scene but not its parent.
  for (std::size_t i = 0; i < hidden.size(); ++i) {
    hidden[i] = hidden[i] || !in_scene[i];
  }
  return hidden;
}

void throw_unknown_bone(const Model& model, std::string_view key, const std::string& name) {
  std::vector<std::string_view> names;
  for (const auto& [human, node] : model.info.humanoid) {
    names.emplace_back(human);
  }
  add_names(model.nodes, names);
  throw PoseError(key, owner_name(model) + " has no node or humanoid bone " + quote(name) + did_you_mean(name, names));
}

void check_bone_map(const Model& model, const Pose& pose) {
  const auto in_a_file = [&](const std::string& name) {
    return std::ranges::any_of(pose.animation_files,
                               [&](const auto& file) { return find_node(*file, name).has_value(); });
  };
  const auto suggestion = [&](const std::string& name, std::vector<std::string_view> names) {
    for (const std::shared_ptr<const Model>& file : pose.animation_files) {
      add_names(file->nodes, names);
    }
    return did_you_mean(name, names);
  };
  for (const auto& [key, name] : pose.bone_map) {
    const bool human = find_human_bone(key).has_value();
    if (!human && !in_a_file(key)) {
      throw PoseError("bone_map", quote(key) + " is neither a humanoid bone nor a node of an animation file" +
                                      suggestion(key, {human_bone_names().begin(), human_bone_names().end()}));
    }
    if (!find_node(model, name) && !(human && in_a_file(name))) {
      std::vector<std::string_view> names;
      add_names(model.nodes, names);
      throw PoseError("bone_map", "there is no node " + quote(name) + " for " + quote(key) + suggestion(name, names));
    }
  }
}

}  // namespace celrast

#include "scene/schema/declarations.h"

#include <algorithm>

#include "scene/camera/camera.h"
#include "scene/keys/lights.h"
#include "scene/keys/material_reader.h"
#include "scene/keys/object_keys.h"
#include "scene/keys/sections.h"

namespace celrast {
namespace {

constexpr ColorSpace kSpace = ColorSpace::kLinear;

template <class Read>
KeyGroup declare(std::string_view name, const Read& read) {
  KeyGroup group{.name = name};
  Problems problems;
  Keys keys(nullptr, problems, &group.keys);
  read(keys);
  return group;
}

template <class Read>
KeyGroup declare_material(std::string_view name, const Read& read) {
  return declare(name, [&](Keys& keys) {
    AssetCache cache;
    Problems problems;
    Sources sources(cache, problems, false);
    const MaterialReader::ModelMaps maps;
    MaterialReader reader(keys, sources, kSpace, maps);
    read(reader, keys);
  });
}

}  // namespace

bool KeyGroup::has(std::string_view key) const { return std::ranges::find(keys, key, &KeyInfo::name) != keys.end(); }

std::string help_text(const KeyInfo& key) { return std::string(key.help) + (key.help.ends_with('.') ? "" : "."); }

std::span<const KeyGroup> section_keys() {
  static const std::vector<KeyGroup> groups = {
      declare("scene", read_sections),
      declare("image", read_image),
      declare("camera", read_camera),
      declare("environment", [](Keys& keys) { read_environment(keys, kSpace); }),
      declare("ink", [](Keys& keys) { read_ink(keys, kSpace); }),
      declare("lights", [](Keys& keys) { read_light(keys, kSpace); }),
      declare("objects", read_object),
      declare_material("materials",
                       [](MaterialReader& reader, Keys& /*keys*/) {
                         reader.read_common(reader.read_shading().value_or(0));
                         reader.outline_table();
                       }),
      declare_material("outline", [](MaterialReader& reader, Keys& keys) { reader.read_outline(keys); }),
  };
  return groups;
}

std::span<const KeyGroup> shading_keys() {
  static const std::vector<KeyGroup> groups = [] {
    std::vector<KeyGroup> list;
    for (const ShadingModelInfo& model : shading_models()) {
      list.push_back(declare_material(
          model.name, [&](MaterialReader& reader, Keys& /*keys*/) { make_shaders(list.size(), reader); }));
    }
    return list;
  }();
  return groups;
}

std::string where_it_belongs(std::string_view key) {
  std::string tables;
  for (const KeyGroup& group : section_keys()) {
    if (group.has(key)) {
      tables.append(tables.empty() ? "" : " or ").append(group.name == "scene" ? "the top level" : group.name);
    }
  }
  return tables.empty() ? "" : " (it is a key of " + tables + ")";
}

}  // namespace celrast

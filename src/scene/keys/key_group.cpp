#include "scene/keys/key_group.h"

#include <algorithm>

#include "shading/registry.h"

namespace celrast {

bool KeyGroup::has(std::string_view key) const { return std::ranges::find(keys, key, &KeyInfo::name) != keys.end(); }

KeyGroup record_keys(std::string_view name, const std::function<void(Keys&)>& read) {
  KeyGroup group{.name = name};
  Problems problems;
  Keys keys(nullptr, problems, &group.keys);
  read(keys);
  return group;
}

KeyGroup record_material_keys(std::string_view name, const std::function<void(MaterialReader&, Keys&)>& read) {
  return record_keys(name, [&](Keys& keys) {
    AssetCache cache;
    Problems problems;
    Sources sources(cache, problems, false);
    const MaterialReader::ModelMaps maps;
    MaterialReader reader(keys, sources, ColorSpace::kLinear, maps);
    read(reader, keys);
  });
}

std::span<const KeyGroup> shading_keys() {
  static const std::vector<KeyGroup> groups = [] {
    std::vector<KeyGroup> list;
    for (const ShadingModelInfo& model : shading_models()) {
      list.push_back(record_material_keys(
          model.name, [&](MaterialReader& reader, Keys& /*keys*/) { make_shaders(list.size(), reader); }));
    }
    return list;
  }();
  return groups;
}

}  // namespace celrast

#include "scene/schema/declarations.h"

#include <algorithm>

#include "scene/camera/camera.h"
#include "scene/keys/lights.h"
#include "scene/keys/material_reader.h"
#include "scene/keys/object_keys.h"
#include "scene/keys/sections.h"
#include "scene/keys/sprite_keys.h"
#include "scene/keys/user_shaders.h"

namespace celrast {

std::string help_text(const KeyInfo& key) { return std::string(key.help) + (key.help.ends_with('.') ? "" : "."); }

std::span<const KeyGroup> section_keys() {
  static const std::vector<KeyGroup> groups = {
      record_keys("scene", read_sections),
      record_keys("image", read_image),
      record_keys("camera", read_camera),
      record_keys("environment", [](Keys& keys) { read_environment(keys, ColorSpace::kLinear); }),
      record_keys("ink", [](Keys& keys) { read_ink(keys, ColorSpace::kLinear); }),
      record_keys("ground", read_ground),
      record_keys("pixel_art",
                  [](Keys& keys) {
                    AssetCache cache;
                    Problems problems;
                    Sources sources(cache, problems, false);
                    read_pixel_art(keys, sources);
                  }),
      record_keys("lights", [](Keys& keys) { read_light(keys, ColorSpace::kLinear); }),
      record_keys("objects", read_object),
      record_keys("effects", [](Keys& keys) { read_shader_keys(keys, compiler::Stage::kEffect); }),
      record_material_keys("materials",
                           [](MaterialReader& reader, Keys& keys) {
                             reader.read_common(reader.read_shading().value_or(0));
                             reader.outline_table();
                             read_shader_keys(keys, compiler::Stage::kMaterial);
                           }),
      record_material_keys("outline", [](MaterialReader& reader, Keys& keys) { reader.read_outline(keys); }),
  };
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

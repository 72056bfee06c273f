#include "assets/formats/obj/materials.h"

#include <algorithm>
#include <set>

#include "assets/formats/common/lines.h"
#include "assets/formats/common/lookup.h"
#include "assets/formats/common/map_reader.h"
#include "assets/formats/common/model_pictures.h"
#include "assets/formats/obj/library.h"
#include "assets/model/assemble.h"
#include "assets/model/material_keys.h"
#include "base/text.h"

namespace celrast::obj {
namespace {

namespace fs = std::filesystem;

struct Definition {
  tinyobj::material_t material;
  fs::path folder;
};

/// The names on an `mtllib` line. A name ends at its closing quote, or at a space after ".mtl".
std::vector<std::string> split_libraries(std::string_view line) {
  const std::string lower = lower_case(line);
  std::vector<std::string> names;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    const std::string_view name = trim(std::string_view(lower).substr(start, i - start));
    if (name.starts_with('#') && !names.empty()) {
      break;
    }
    const bool complete = name.ends_with(".mtl") || (name.size() > 1 && name.starts_with('"') && name.ends_with('"'));
    if (!name.empty() && (i == line.size() || (is_blank(line[i]) && complete))) {
      names.emplace_back(trim(line.substr(start, i - start)));
      start = i;
    }
  }
  return names;
}

std::vector<Definition> read_libraries(Model& model, std::span<const std::string> lines, bool uses_materials) {
  const fs::path model_file = model.info.files[0];
  const std::array folders{model_file.parent_path()};
  std::vector<fs::path> files;
  for (const std::string& line : lines) {
    for (const std::string& name : split_libraries(without_remark(line))) {
      if (const std::optional<fs::path> file = find_file(model, name, folders)) {
        files.push_back(file->lexically_normal());
      } else {
        report_missing(model, not_found("material library", name));
      }
    }
  }
  // People rename a model and its library together, and the name inside stays behind.
  const fs::path namesake = fs::path(model_file).replace_extension(".mtl");
  if (std::error_code ignored; files.empty() && uses_materials && fs::is_regular_file(namesake, ignored)) {
    warn(model, "took the materials from " + quote(namesake.filename().string()));
    files.push_back(namesake);
  }
  std::vector<Definition> definitions;
  std::set<fs::path> read;
  for (const fs::path& file : files) {
    if (read.insert(file).second) {
      for (tinyobj::material_t& material : read_library(model, file)) {
        definitions.push_back({std::move(material), file.parent_path()});
      }
    }
  }
  return definitions;
}

/// A name with the differences taken out that exporters make between an OBJ file and its library.
std::string loose_name(std::string_view name) {
  std::string loose = lower_case(as_utf8(without_remark(name)));
  std::erase_if(loose, [](char letter) { return is_blank(letter) || letter == '_' || letter == '"'; });
  return loose;
}

Rgba to_rgba(const double (&color)[3], double alpha) {
  const double scale = std::max({color[0], color[1], color[2]}) >= 2 ? 255 : 1;
  return {color[0] / scale, color[1] / scale, color[2] / scale, alpha};
}

bool is_black(const double (&color)[3]) { return color[0] <= 0 && color[1] <= 0 && color[2] <= 0; }

void add_maps(const Definition& definition, const fs::path& model_folder, ModelPictures& pictures,
              ModelMaterial& material) {
  const std::array folders{definition.folder, model_folder};
  const auto add = [&](const char* key, const std::string& name, const tinyobj::texture_option_t& options) {
    if (!name.empty()) {
      const Wrap wrap = options.clamp ? Wrap::kClamp : Wrap::kRepeat;
      const Float3 scale = to_float({options.scale[0], options.scale[1], 0});
      const Float3 offset = to_float({options.origin_offset[0], options.origin_offset[1], 0});
      material.maps[key] = {
          pictures.add_file(name, folders), wrap, wrap, {.transform{scale.x, 0, offset.x, 0, scale.y, offset.y}}};
    }
  };
  const tinyobj::material_t& source = definition.material;
  add("texture", source.diffuse_texname, source.diffuse_texopt);
  add("emission_map", source.emissive_texname, source.emissive_texopt);
  add("opacity", source.alpha_texname, source.alpha_texopt);
  add("normal_map", source.normal_texname, source.normal_texopt);
  if (source.normal_texname.empty()) {
    add("normal_map", source.bump_texname, source.bump_texopt);
  }
}

/// Sets the keys, which depend on which maps could be read and on what they hold.
void set_keys(Model& model, const tinyobj::material_t& source, double opacity, MapReader& reader,
              ModelMaterial& material) {
  Rgba color = to_rgba(source.diffuse, opacity);
  if (!source.diffuse_texname.empty() && is_black(source.diffuse)) {
    warn(model, "a black Kd would hide the texture of " + quote(material.name) + "; took it as white");
    color = {1, 1, 1, opacity};
  }
  set_color(material, "color", color);
  if (material.maps.contains("emission_map") && is_black(source.emission)) {
    set_color(material, "emission", {1, 1, 1, 1});
  } else if (!is_black(source.emission) && material.maps.contains("emission_map") != source.emissive_texname.empty()) {
    set_color(material, "emission", {source.emission[0], source.emission[1], source.emission[2], 1});
  }

  if (const auto map = material.maps.find("normal_map"); map != material.maps.end()) {
    const bool is_bump = source.normal_texname.empty();
    if (is_bump && !looks_like_normal_map(*map->second.picture)) {
      warn(model, "the bump map " + quote(source.bump_texname) + " holds heights, not normals, and is not drawn");
      material.maps.erase(map);
    } else {
      set_key(material, "normal_strength",
              std::clamp((is_bump ? source.bump_texopt : source.normal_texopt).bump_multiplier, 0.0, 10.0));
    }
  }
  reader.settle_alpha(material, opacity);
}

}  // namespace

void read_materials(Model& model, std::span<const std::string> libraries, std::span<const std::string> names) {
  const bool uses_materials = std::any_of(names.begin(), names.end(), [](const auto& name) { return !name.empty(); });
  const std::vector<Definition> definitions = read_libraries(model, libraries, uses_materials);
  std::map<std::string, const Definition*> by_name;
  std::map<std::string, const Definition*> by_loose_name;
  for (const Definition& definition : definitions) {
    by_name.try_emplace(definition.material.name, &definition);
    by_loose_name.try_emplace(loose_name(definition.material.name), &definition);
  }

  ModelPictures pictures(model);
  std::vector<const Definition*> used;
  for (const std::string& name : names) {
    const Definition* definition = by_name[name] != nullptr ? by_name[name] : by_loose_name[loose_name(name)];
    used.push_back(definition);
    model.materials.push_back(two_sided_material(name.empty() ? "default" : as_utf8(without_remark(name))));
    if (definition != nullptr) {
      add_maps(*definition, model.info.files[0].parent_path(), pictures, model.materials.back());
    } else if (!name.empty() && !definitions.empty() && name != "(null)") {
      warn(model, "no library has the material " + quote(name));
    }
  }
  pictures.decode();

  // Some exporters write d as a transparency.
  const bool invisible = !used.empty() && std::all_of(used.begin(), used.end(), [](const Definition* definition) {
    return definition != nullptr && definition->material.dissolve <= 0;
  });
  if (invisible) {
    warn(model, "\"d 0\" would make everything invisible; took it to mean opaque");
  }
  MapReader reader;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i] != nullptr) {
      set_keys(model, used[i]->material, invisible ? 1 : used[i]->material.dissolve, reader, model.materials[i]);
    }
  }
}

}  // namespace celrast::obj

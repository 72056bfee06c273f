#include "assets/formats/gltf/container/document.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "assets/formats/gltf/container/schema.h"
#include "assets/model/assemble.h"
#include "base/bytes.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::gltf {
namespace {

using nlohmann::json;

constexpr auto kExtensions = std::to_array<std::string_view>({"EXT_mesh_gpu_instancing",
                                                              "EXT_meshopt_compression",
                                                              "KHR_animation_pointer",
                                                              "KHR_materials_transmission",
                                                              "KHR_materials_variants",
                                                              "KHR_meshopt_compression",
                                                              "KHR_node_visibility",
                                                              "KHR_xmp_json_ld",
                                                              "EXT_texture_webp",
                                                              "KHR_draco_mesh_compression",
                                                              "KHR_materials_emissive_strength",
                                                              "KHR_materials_pbrSpecularGlossiness",
                                                              "KHR_materials_unlit",
                                                              "KHR_mesh_quantization",
                                                              "KHR_texture_transform",
                                                              "VRM",
                                                              "VRMC_materials_mtoon",
                                                              "VRMC_node_constraint",
                                                              "VRMC_springBone",
                                                              "VRMC_springBone_extended_collider",
                                                              "VRMC_vrm",
                                                              "VRMC_vrm_animation"});

/// These refine physically based shading, which toon shading does not attempt.
constexpr auto kGlossExtensions = std::to_array<std::string_view>(
    {"KHR_materials_anisotropy", "KHR_materials_clearcoat", "KHR_materials_diffuse_transmission",
     "KHR_materials_dispersion", "KHR_materials_ior", "KHR_materials_iridescence", "KHR_materials_sheen",
     "KHR_materials_specular", "KHR_materials_volume", "KHR_materials_volume_scatter"});

/// The JSON of a GLB file. Notes where its binary chunk is.
std::string_view split_container(const Model& model, Document& document) {
  constexpr std::size_t kFileHeader = 12;
  constexpr std::size_t kChunkHeader = 8;
  const std::string_view bytes = document.bytes;
  const auto word = [&](std::size_t offset) -> std::size_t { return load<std::uint32_t>(&bytes[offset]); };
  if (bytes.size() < kFileHeader + kChunkHeader || word(8) > bytes.size()) {
    fail(model, "the file", "is shorter than its header says; it is cut short");
  }
  if (word(4) != 2) {
    fail(model, "the file", "is GLB version " + std::to_string(word(4)) + "; only version 2 is read");
  }
  std::string_view text;
  for (std::size_t at = kFileHeader; at + kChunkHeader <= word(8); at += kChunkHeader + word(at)) {
    if (word(at) > bytes.size() - at - kChunkHeader) {
      fail(model, "the chunk at byte " + std::to_string(at), "runs past the end of the file");
    }
    if (at == kFileHeader && bytes.substr(at + 4, 4) == "JSON") {
      text = bytes.substr(at + kChunkHeader, word(at));
    } else if (bytes.substr(at + 4, 3) == "BIN" && document.binary_offset == 0) {
      document.binary_offset = at + kChunkHeader;
      document.binary_length = word(at);
    }
  }
  if (text.empty()) {
    fail(model, "the file", "does not start with a JSON chunk");
  }
  return text;
}

/// tinygltf recurses once for each level.
void check_nesting(const Model& model, std::string_view text) {
  std::int64_t depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      in_string = !in_string;
    } else if (in_string) {
      i += text[i] == '\\' ? 1 : 0;
    } else if ((text[i] == '[' || text[i] == '{') && ++depth > limits::kNesting) {
      fail(model, "the JSON", "nests deeper than the limit of " + std::to_string(limits::kNesting));
    } else if (text[i] == ']' || text[i] == '}') {
      --depth;
    }
  }
}

json parse(Model& model, std::string_view bytes) {
  // Some exporters pad with zeros, and some write names in the system's code page.
  const std::string decoded = decode_text(std::string(bytes), model.info.files[0]);
  const std::string text = as_utf8(std::string_view(decoded).substr(0, decoded.find_last_not_of('\0') + 1));
  if (text.size() > decoded.size()) {
    warn(model, "the text is not UTF-8; read it as Windows-1252");
  }
  check_nesting(model, text);
  try {
    return json::parse(text);
  } catch (const json::exception& error) {
    // Its message starts with a code in brackets, and may end by quoting a great deal of the file.
    std::string message = error.what();
    message = quote(message.substr(0, message.find("; last read")).substr(message.find("] ") + 2));
    throw Error(file_name(model) + ": not valid glTF: " + message.substr(1, message.size() - 2));
  }
}

void check_version(const Model& model, const json& root) {
  const json::json_pointer place("/asset/version");
  if (!root.is_object() || !root.contains(place)) {
    throw Error(file_name(model) + ": not a glTF model: it has no asset.version");
  }
  const std::string version = root[place].is_string() ? root[place].get<std::string>() : root[place].dump();
  if (version != "2" && !version.starts_with("2.")) {
    fail(model, "the file", "is glTF version " + quote(version) + "; only version 2 is read");
  }
}

void check_extensions(Model& model, const json& root) {
  for (const std::string name : root.value("extensionsRequired", json::array())) {
    // Blender calls its lights required. They change nothing but the lighting, which a scene brings.
    if (name == "KHR_lights_punctual" || name == "EXT_lights_image_based") {
      warn(model, "the file's own lights (" + name + ") are not used");
    } else if (std::ranges::count(kGlossExtensions, name) > 0) {
      warn(model, "the required extension " + name + " has no part in toon shading, and is not drawn");
    } else if (std::find(kExtensions.begin(), kExtensions.end(), name) == kExtensions.end()) {
      fail(model, "the file", "requires the extension " + quote(name) + ", which is not supported");
    }
  }
}

/// Calls `visit` for each item of a list that may be absent.
template <class Visit>
void for_each_in(json& object, const char* list, const Visit& visit) {
  if (const auto found = object.find(list); found != object.end()) {
    std::for_each(found->begin(), found->end(), visit);
  }
}

std::vector<Source> take_sources(json& root, const char* list) {
  std::vector<Source> sources;
  const bool is_image = std::string_view(list) == "images";
  for_each_in(root, list, [&](json& entry) {
    sources.push_back({entry.value("uri", ""), is_image ? entry.value("bufferView", -1) : -1,
                       is_image ? 0 : entry["byteLength"].get<std::size_t>()});
  });
  root.erase(list);
  return sources;
}

/// Takes out what tinygltf would stumble on, or spend time on for nothing.
void simplify(json& root) {
  root["asset"] = {{"version", "2.0"}};
  if (root.contains("extensions")) {
    root["extensions"].erase("KHR_lights_punctual");
  }
  for_each_in(root, "accessors", [](json& accessor) {
    for (const char* unused : {"min", "max", "name"}) {
      accessor.erase(unused);
    }
  });
  for_each_in(root, "meshes", [](json& mesh) {
    for_each_in(mesh, "primitives", [](json& primitive) {
      if (primitive.contains("indices")) {
        primitive["attributes"][kIndices] = primitive["indices"];
        primitive.erase("indices");
      }
    });
  });
  for_each_in(root, "animations", [](json& animation) {
    for_each_in(animation, "channels", [](json& channel) {
      // tinygltf insists on a node. A pointer begins with a slash, so it can stand in place of the path.
      static const json::json_pointer place("/target/extensions/KHR_animation_pointer/pointer");
      if (channel["target"]["path"] == "pointer" && channel.contains(place) && channel[place].is_string() &&
          channel[place].get<std::string>().starts_with('/')) {
        channel["target"] = {{"node", 0}, {"path", channel[place]}};
      }
    });
    std::erase_if(animation["channels"].get_ref<json::array_t&>(),
                  [](const json& channel) { return !channel["target"].contains("node"); });
  });
}

tinygltf::Model run_tinygltf(const Model& model, json&& root) {
  const std::string text = json(std::move(root)).dump();
  tinygltf::Model gltf;
  std::string error;
  std::string warning;
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&gltf, &error, &warning, text.data(),
                                                static_cast<unsigned>(text.size()), "")) {
    const std::string_view lines = trim(error);
    throw Error(file_name(model) + ": not valid glTF: " + quote(lines.substr(lines.rfind('\n') + 1)));
  }
  return gltf;
}

}  // namespace

Document read_document(Model& model) {
  Document document;
  document.bytes = read_file(model.info.files[0]);
  json root = parse(model, document.bytes.starts_with("glTF") ? split_container(model, document) : document.bytes);
  check_version(model, root);
  check_schema(model, root);
  check_extensions(model, root);
  if (const json& generator = root["asset"]["generator"]; generator.is_string()) {
    model.info.generator = generator.get<std::string>();
  }
  // tinygltf misreads file names, trusts the ranges of images, and refuses buffers that meshopt leaves empty.
  document.buffers = take_sources(root, "buffers");
  document.images = take_sources(root, "images");
  simplify(root);

  // Animations can be most of a character's JSON, and tinygltf looks at nothing else for them.
  std::array<json, 2> parts{json{{"asset", root["asset"]}, {"animations", std::move(root["animations"])}}};
  parts[1] = std::move(root);
  std::array<tinygltf::Model, 2> parsed;
  for_each_index(parts.size(), [&](std::size_t i) { parsed[i] = run_tinygltf(model, std::move(parts[i])); });
  document.gltf = std::move(parsed[1]);
  document.gltf.animations = std::move(parsed[0].animations);
  return document;
}

}  // namespace celrast::gltf

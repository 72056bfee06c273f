#include "assets/formats/gltf/container/document.h"

#include <algorithm>
#include <array>

#include "assets/formats/gltf/container/schema.h"
#include "assets/model/assemble.h"
#include "base/bytes.h"
#include "base/files.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::gltf {
namespace {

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

/// Whether a text needs no decoding: it is ASCII, and not UTF-16 or UTF-32.
bool is_narrow_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  std::size_t at = 0;
  for (; at + sizeof(bits) <= text.size(); at += sizeof(bits)) {
    bits |= load<std::uint64_t>(&text[at]);
  }
  for (; at < text.size(); ++at) {
    bits |= static_cast<std::uint8_t>(text[at]);
  }
  return (bits & 0x8080808080808080U) == 0 && !is_wide_text(text);
}

Json parse(Model& model, std::string_view bytes) {
  // Some exporters pad with zeros, and some write names in the system's code page.
  const auto unpadded = [](std::string_view text) { return text.substr(0, text.find_last_not_of('\0') + 1); };
  if (is_narrow_ascii(bytes)) {
    return {unpadded(bytes), file_name(model)};
  }
  const std::string decoded = decode_text(std::string(bytes), model.info.files[0]);
  const std::string text = as_utf8(unpadded(decoded));
  if (text.size() > decoded.size()) {
    warn(model, "the text is not UTF-8; read it as Windows-1252");
  }
  return {text, file_name(model)};
}

void check_version(const Model& model, const Field& root) {
  const Field given = root.find("asset").find("version");
  if (!given) {
    throw Error(file_name(model) + ": not a glTF model: it has no asset.version");
  }
  const std::string version = given.is(JsonType::kText) ? given.text() : given.describe();
  if (version != "2" && !version.starts_with("2.")) {
    fail(model, "the file", "is glTF version " + quote(version) + "; only version 2 is read");
  }
}

void check_extensions(Model& model, const spec::File& file) {
  for (const std::string_view required : file.extensions_required) {
    const std::string name(required);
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

}  // namespace

Document read_document(Model& model) {
  Document document;
  document.bytes = read_file(model.info.files[0]);
  document.json = parse(model, document.bytes.starts_with("glTF") ? split_container(model, document) : document.bytes);
  const Field root = document.json.root();
  check_version(model, root);
  document.gltf = read_schema(model, root);
  check_extensions(model, document.gltf);
  model.info.generator = root["asset"]["generator"].text();
  return document;
}

}  // namespace celrast::gltf

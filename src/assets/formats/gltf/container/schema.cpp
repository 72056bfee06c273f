#include "assets/formats/gltf/container/schema.h"

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include <span>
#include "assets/formats/gltf/container/errors.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

using nlohmann::json;

enum class Kind { kReference, kCount, kNumber, kNumbers, kText, kFlag, kObject };
using enum Kind;

struct Rule {
  /// Keys between slashes. * is each item of a list, ? each member of an object, and a key after ! must be there.
  std::string_view path;
  Kind kind;
  const char* list = nullptr;  ///< What a reference points into.
  std::size_t length = 0;      ///< Of a list of numbers.
};

constexpr auto kRules = std::to_array<Rule>({
    {"extensionsRequired/*", kText},
    {"extensionsUsed/*", kText},
    {"extensions/?", kObject},
    {"scene", kReference, "scenes"},
    {"scenes/*/name", kText},
    {"scenes/*/nodes/*", kReference, "nodes"},
    {"buffers/*/!byteLength", kCount},
    {"buffers/*/uri", kText},
    {"bufferViews/*/!buffer", kReference, "buffers"},
    {"bufferViews/*/!byteLength", kCount},
    {"bufferViews/*/byteOffset", kCount},
    {"bufferViews/*/byteStride", kCount},
    {"bufferViews/*/extensions/EXT_meshopt_compression/!buffer", kReference, "buffers"},
    {"bufferViews/*/extensions/EXT_meshopt_compression/byteOffset", kCount},
    {"bufferViews/*/extensions/EXT_meshopt_compression/!byteLength", kCount},
    {"bufferViews/*/extensions/EXT_meshopt_compression/!byteStride", kCount},
    {"bufferViews/*/extensions/EXT_meshopt_compression/!count", kCount},
    {"bufferViews/*/extensions/KHR_meshopt_compression/!buffer", kReference, "buffers"},
    {"bufferViews/*/extensions/KHR_meshopt_compression/byteOffset", kCount},
    {"bufferViews/*/extensions/KHR_meshopt_compression/!byteLength", kCount},
    {"bufferViews/*/extensions/KHR_meshopt_compression/!byteStride", kCount},
    {"bufferViews/*/extensions/KHR_meshopt_compression/!count", kCount},
    {"accessors/*/bufferView", kReference, "bufferViews"},
    {"accessors/*/byteOffset", kCount},
    {"accessors/*/!componentType", kCount},
    {"accessors/*/!count", kCount},
    {"accessors/*/!type", kText},
    {"accessors/*/normalized", kFlag},
    {"accessors/*/sparse/!count", kCount},
    {"accessors/*/sparse/!indices/!bufferView", kReference, "bufferViews"},
    {"accessors/*/sparse/indices/byteOffset", kCount},
    {"accessors/*/sparse/indices/!componentType", kCount},
    {"accessors/*/sparse/!values/!bufferView", kReference, "bufferViews"},
    {"accessors/*/sparse/values/byteOffset", kCount},
    {"meshes/*/name", kText},
    {"meshes/*/weights/*", kNumber},
    {"meshes/*/!primitives/*/!attributes/?", kReference, "accessors"},
    {"meshes/*/primitives/*/indices", kReference, "accessors"},
    {"meshes/*/primitives/*/material", kReference, "materials"},
    {"meshes/*/primitives/*/mode", kCount},
    {"meshes/*/primitives/*/targets/*/?", kReference, "accessors"},
    {"meshes/*/primitives/*/extensions/KHR_draco_mesh_compression/!bufferView", kReference, "bufferViews"},
    {"meshes/*/primitives/*/extensions/KHR_draco_mesh_compression/!attributes/?", kCount},
    {"nodes/*/name", kText},
    {"nodes/*/children/*", kReference, "nodes"},
    {"nodes/*/mesh", kReference, "meshes"},
    {"nodes/*/skin", kReference, "skins"},
    {"nodes/*/camera", kReference, "cameras"},
    {"nodes/*/matrix", kNumbers, nullptr, 16},
    {"nodes/*/translation", kNumbers, nullptr, 3},
    {"nodes/*/rotation", kNumbers, nullptr, 4},
    {"nodes/*/scale", kNumbers, nullptr, 3},
    {"nodes/*/weights/*", kNumber},
    {"nodes/*/extensions/EXT_mesh_gpu_instancing/attributes/?", kReference, "accessors"},
    {"skins/*/!joints/*", kReference, "nodes"},
    {"skins/*/inverseBindMatrices", kReference, "accessors"},
    {"animations/*/name", kText},
    {"animations/*/!channels/*/!sampler", kCount},
    {"animations/*/channels/*/!target/node", kReference, "nodes"},
    {"animations/*/channels/*/target/!path", kText},
    {"animations/*/!samplers/*/!input", kReference, "accessors"},
    {"animations/*/samplers/*/!output", kReference, "accessors"},
    {"animations/*/samplers/*/interpolation", kText},
    {"cameras/*/!type", kText},
    {"cameras/*/perspective/!yfov", kNumber},
    {"cameras/*/perspective/!znear", kNumber},
    {"cameras/*/perspective/zfar", kNumber},
    {"cameras/*/orthographic/!ymag", kNumber},
    {"cameras/*/orthographic/!znear", kNumber},
    {"cameras/*/orthographic/!zfar", kNumber},
    {"images/*/uri", kText},
    {"images/*/bufferView", kReference, "bufferViews"},
    {"samplers/*/magFilter", kCount},
    {"samplers/*/minFilter", kCount},
    {"samplers/*/wrapS", kCount},
    {"samplers/*/wrapT", kCount},
    {"textures/*/source", kReference, "images"},
    {"textures/*/sampler", kReference, "samplers"},
    {"textures/*/extensions/EXT_texture_webp/source", kReference, "images"},
    {"materials/*/name", kText},
    {"materials/*/extensions/?", kObject},
    {"materials/*/alphaMode", kText},
    {"materials/*/alphaCutoff", kNumber},
    {"materials/*/doubleSided", kFlag},
    {"materials/*/emissiveFactor", kNumbers, nullptr, 3},
    {"materials/*/normalTexture/scale", kNumber},
    {"materials/*/pbrMetallicRoughness/baseColorFactor", kNumbers, nullptr, 4},
    {"materials/*/extensions/KHR_materials_pbrSpecularGlossiness/diffuseFactor", kNumbers, nullptr, 4},
});

/// Where materials refer to a texture that is drawn, and the rules for each such place.
constexpr auto kTexturePlaces =
    std::to_array<std::string_view>({"pbrMetallicRoughness/baseColorTexture", "normalTexture", "emissiveTexture",
                                     "extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture"});
constexpr auto kTextureRules = std::to_array<Rule>({
    {"!index", kReference, "textures"},
    {"texCoord", kCount},
    {"extensions/KHR_texture_transform/offset", kNumbers, nullptr, 2},
    {"extensions/KHR_texture_transform/scale", kNumbers, nullptr, 2},
    {"extensions/KHR_texture_transform/rotation", kNumber},
    {"extensions/KHR_texture_transform/texCoord", kCount},
});

bool is_number(const json& value) { return value.is_number() && std::abs(value.get<double>()) <= 1e18; }

class Checker {
 public:
  Checker(const Model& model, json& root, const Rule& rule) : model_(model), rule_(rule) {
    if (rule.list != nullptr && root.contains(rule.list)) {
      list_size_ = root[rule.list].is_array() ? root[rule.list].size() : 0;
    }
  }

  void walk(json& value, std::string_view path) {
    if (path.empty()) {
      check(value);
      return;
    }
    std::string_view step = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(step.size() + 1, path.size()));
    expect(step == "*" ? value.is_array() : value.is_object(), step == "*" ? "a list" : "an object", value);
    trail_.emplace_back();
    if (step == "*") {
      for (std::size_t i = 0; i < value.size(); ++i) {
        trail_.back().index = i;
        walk(value[i], path);
      }
    } else if (step == "?") {
      for (auto& [key, member] : value.get_ref<json::object_t&>()) {
        trail_.back().key = key;
        walk(member, path);
      }
    } else {
      const bool required = step.starts_with('!');
      step.remove_prefix(required ? 1 : 0);
      trail_.back().key = step;
      if (const auto member = value.find(step); member != value.end()) {
        walk(*member, path);
      } else if (required) {
        fail(model_, where(), "is missing");
      }
    }
    trail_.pop_back();
  }

 private:
  struct Step {
    std::optional<std::string_view> key;
    std::size_t index = 0;
  };

  std::string where() const {
    std::string text;
    for (const Step& step : trail_) {
      const std::string key = quote(step.key.value_or(""));
      text = step.key ? text.append(text.empty() ? "" : ".").append(key, 1, key.size() - 2) : item(text, step.index);
    }
    return text;
  }

  void expect(bool holds, std::string_view what, const json& value) const {
    if (!holds) {
      const std::string found = value.is_string()      ? quote(value.get<std::string>())
                                : value.is_primitive() ? value.dump()
                                : value.is_array()     ? "a list of " + std::to_string(value.size())
                                                       : "an object";
      fail(model_, where(), "must be " + std::string(what) + ", not " + found);
    }
  }

  void check(json& value) const {
    switch (rule_.kind) {
      case kReference:
      case kCount: {
        const double number = value.is_number() ? value.get<double>() : -1;
        expect(number >= 0 && number <= std::numeric_limits<int>::max() && number == std::floor(number),
               "a whole number from 0 to 2147483647", value);
        const auto count = static_cast<std::size_t>(number);
        value = count;
        if (rule_.kind == kReference && count >= list_size_) {
          fail(model_, where(),
               "is " + std::to_string(count) + ", but the file has " + std::to_string(list_size_) + " " + rule_.list);
        }
        break;
      }
      case kNumber:
        expect(is_number(value), "a number up to 1e18", value);
        break;
      case kNumbers:
        expect(value.is_array() && value.size() == rule_.length && std::all_of(value.begin(), value.end(), is_number),
               "a list of " + std::to_string(rule_.length) + " numbers up to 1e18", value);
        break;
      case kText:
        expect(value.is_string(), "text", value);
        break;
      case kFlag:
        expect(value.is_boolean(), "true or false", value);
        break;
      case kObject:
        expect(value.is_object(), "an object", value);
    }
  }

  const Model& model_;
  const Rule& rule_;
  std::size_t list_size_ = 0;
  std::vector<Step> trail_;
};

/// The items of an object's list; none if either is something else.
std::span<json> items_under(json& object, const char* list) {
  const auto found = object.find(list);
  return found != object.end() && found->is_array() ? std::span(found->get_ref<json::array_t&>()) : std::span<json>();
}

/// The first VRM exporters wrote -1 for an attribute that a morph target lacks, and its name among the attributes.
void mend_early_morph_targets(json& root) {
  for (json& mesh : items_under(root, "meshes")) {
    for (json& primitive : items_under(mesh, "primitives")) {
      json names = json::array();
      bool named = false;
      for (json& target : items_under(primitive, "targets")) {
        json& name = names.emplace_back("");
        if (!target.is_object()) {
          continue;
        }
        for (const char* key : {"extra", "extras"}) {
          if (target.contains(key) && target[key].contains("name")) {
            name = target[key]["name"];
            named = true;
          }
          target.erase(key);
        }
        std::erase_if(target.get_ref<json::object_t&>(), [](const auto& attribute) { return attribute.second == -1; });
      }
      if (named && !primitive.contains("extras")) {
        primitive["extras"]["targetNames"] = std::move(names);
      }
    }
  }
}

}  // namespace

void check_schema(const Model& model, json& root) {
  mend_early_morph_targets(root);
  for (const Rule& rule : kRules) {
    Checker(model, root, rule).walk(root, rule.path);
  }
  for (const std::string_view place : kTexturePlaces) {
    for (const Rule& rule : kTextureRules) {
      Checker(model, root, rule).walk(root, "materials/*/" + std::string(place) + "/" + std::string(rule.path));
    }
  }
}

}  // namespace celrast::gltf

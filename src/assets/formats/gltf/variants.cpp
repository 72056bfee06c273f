#include "assets/formats/gltf/variants.h"

#include <map>
#include <set>

#include "assets/formats/gltf/container/json.h"
#include "assets/model/assemble.h"

namespace celrast::gltf {
namespace {

constexpr const char* kVariants = "KHR_materials_variants";

/// For each variant that changes a primitive, the material that it takes.
using Replacements = std::map<int, int>;

Replacements read_replacements(Model& model, const spec::Primitive& primitive, std::size_t material_count) {
  Replacements replacements;
  for (const Field& mapping : primitive.extensions[kVariants]["mappings"].items()) {
    const int material = mapping["material"].integer();
    for (const Field& variant : mapping["variants"].items()) {
      if (!is_in(variant.integer(), model.variants) || static_cast<std::size_t>(material) >= material_count) {
        warn(model, "left out a mapping of KHR_materials_variants whose material or variant the file does not have");
      } else if (material != primitive.material) {
        replacements.emplace(variant.integer(), material);
      }
    }
  }
  return replacements;
}

}  // namespace

void read_variants(Model& model, spec::File& gltf) {
  for (const Field& variant : gltf.extensions[kVariants]["variants"].items()) {
    const std::string name = variant["name"].text();
    model.info.variants.push_back(name.empty() ? std::to_string(model.variants.size()) : name);
    model.variants.emplace_back();
  }
  const std::size_t material_count = gltf.materials.size();
  std::map<std::pair<int, Replacements>, int> slots;
  std::set<int> taken;
  for (std::size_t mesh = 0; !model.variants.empty() && mesh < gltf.meshes.size(); ++mesh) {
    for (spec::Primitive& primitive : gltf.meshes[mesh].primitives) {
      const Replacements replacements = read_replacements(model, primitive, material_count);
      const auto [slot, is_new] = slots.try_emplace({primitive.material, replacements}, primitive.material);
      if (is_new && (primitive.material < 0 ? !replacements.empty() : !taken.insert(primitive.material).second)) {
        spec::Material copy = primitive.material < 0 ? spec::Material() : gltf.materials[primitive.material];
        if (copy.name.empty()) {
          copy.name = primitive.material < 0 ? "default" : "material" + std::to_string(primitive.material);
        }
        slot->second = static_cast<int>(gltf.materials.size());
        gltf.materials.push_back(std::move(copy));
      }
      primitive.material = slot->second;
      for (const auto& [variant, material] : replacements) {
        model.variants[variant][primitive.material] = material;
      }
    }
  }
}

}  // namespace celrast::gltf

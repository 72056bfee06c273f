#include "assets/formats/gltf/maps.h"

#include "assets/model/assemble.h"
#include "assets/model/material_keys.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

Wrap to_wrap(int code) {
  if (code == spec::kClampToEdge) {
    return Wrap::kClamp;
  }
  return code == spec::kMirroredRepeat ? Wrap::kMirror : Wrap::kRepeat;
}

Filter to_filter(const spec::Sampler& sampler) {
  if (sampler.mag_filter == spec::kNearest) {
    return Filter::kNearest;
  }
  const bool mipmaps = sampler.min_filter != spec::kNearest && sampler.min_filter != spec::kLinear;
  return mipmaps ? Filter::kTrilinear : Filter::kBilinear;
}

Minify to_minify(int code) {
  switch (code) {
    case spec::kLinear:
      return Minify::kBilinear;
    case spec::kNearestMipmapNearest:
      return Minify::kNearestInOneLevel;
    case spec::kNearestMipmapLinear:
      return Minify::kNearestInTwoLevels;
    case spec::kLinearMipmapNearest:
    case spec::kLinearMipmapLinear:
      return Minify::kTrilinear;
    default:
      return Minify::kNearest;
  }
}

}  // namespace

std::array<float, 6> uv_transform(const Field& transform) {
  return gltf_uv_transform(transform["offset"].numbers<2>({0, 0}), transform["scale"].numbers<2>({1, 1}),
                           transform["rotation"].number(0));
}

void Maps::set(const std::string& key, const TextureUse& use) {
  ModelMaterial& material = model_.materials.back();
  material.maps.erase(key);
  if (use.texture < 0) {
    return;
  }
  if (!is_in(use.texture, document_.gltf.textures)) {
    fail(model_, item("materials", model_.materials.size() - 1),
         "uses " + item("textures", use.texture) + ", which the file does not have");
  }
  std::optional<ModelMap> map = map_of(use);
  if (!map) {
    return;
  }
  if (const int set = use.final_uv_set();
      set > 0 && second_uv_sets_.try_emplace(model_.materials.size() - 1, set).first->second != set) {
    warn(model_, "the material " + quote(material.name) + " uses a third set of texture coordinates; its " + key +
                     " is not drawn");
    return;
  }
  material.maps[key] = std::move(*map);
}

void Maps::set_optional(std::size_t material, const std::string& key, const TextureUse& use) {
  if (is_in(use.texture, document_.gltf.textures)) {
    optional_.push_back({material, key, use});
  }
}

std::optional<ModelMap> Maps::map_of(const TextureUse& use) {
  const spec::Texture& texture = document_.gltf.textures[use.texture];
  if (texture.source < 0) {
    report_missing(model_, item("textures", use.texture) + " has no picture in a format that is read");
    return std::nullopt;
  }
  ModelMap map{picture(texture.source)};
  if (texture.sampler >= 0) {
    const spec::Sampler& sampler = document_.gltf.samplers[texture.sampler];
    map.wrap_u = to_wrap(sampler.wrap_s);
    map.wrap_v = to_wrap(sampler.wrap_t);
    map.placement.filter = to_filter(sampler);
    map.placement.minify = to_minify(sampler.min_filter);
  }
  map.placement.transform = uv_transform(use.transform);
  map.placement.uv_set = use.final_uv_set() > 0 ? 1 : 0;
  return map;
}

void Maps::decode_optional() {
  std::vector<std::string>& missing = model_.info.missing;
  const std::size_t needed = missing.size();
  for (const auto& [material, key, use] : optional_) {
    const int set = use.final_uv_set();
    if (set > 0 && second_uv_sets_.try_emplace(material, set).first->second != set) {
      continue;
    }
    if (std::optional<ModelMap> map = map_of(use)) {
      model_.materials[material].maps[key] = std::move(*map);
    }
  }
  pictures_.decode();
  const auto first = missing.begin() + static_cast<std::ptrdiff_t>(needed);
  model_.info.warnings.insert(model_.info.warnings.end(), first, missing.end());
  missing.erase(first, missing.end());
}

std::shared_ptr<const Picture> Maps::picture(std::size_t image) {
  const auto [known, is_new] = images_.try_emplace(image);
  if (!is_new) {
    return known->second;
  }
  const spec::Image& source = document_.gltf.images[image];
  const std::string name = item("images", image);
  if (source.view >= 0) {
    known->second = pictures_.add_bytes(name, std::string(buffers_.view(source.view)));
  } else if (source.uri.starts_with("data:")) {
    known->second = pictures_.add_bytes(name, decode_data_uri(source.uri).value_or(""));
  } else {
    known->second = pictures_.add_file(source.uri, std::array{model_.info.files[0].parent_path()});
  }
  return known->second;
}

std::vector<int> Maps::finish() {
  pictures_.decode();
  decode_optional();
  std::vector<int> sets(model_.materials.size(), 1);
  for (const auto& [material, set] : second_uv_sets_) {
    sets[material] = set;
  }
  return sets;
}

}  // namespace celrast::gltf

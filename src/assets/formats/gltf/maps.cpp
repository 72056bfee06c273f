#include "assets/formats/gltf/maps.h"

#include <numbers>

#include "assets/model/assemble.h"
#include "base/portable_math.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

Wrap to_wrap(int code) {
  if (code == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) {
    return Wrap::kClamp;
  }
  return code == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::kMirror : Wrap::kRepeat;
}

Filter to_filter(const tinygltf::Sampler& sampler) {
  if (sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST) {
    return Filter::kNearest;
  }
  const bool mipmaps =
      sampler.minFilter != TINYGLTF_TEXTURE_FILTER_NEAREST && sampler.minFilter != TINYGLTF_TEXTURE_FILTER_LINEAR;
  return mipmaps ? Filter::kTrilinear : Filter::kBilinear;
}

}  // namespace

std::array<float, 6> uv_transform(const Field& transform) {
  const auto [move_u, move_v] = transform["offset"].numbers<2>({0, 0});
  const auto [scale_u, scale_v] = transform["scale"].numbers<2>({1, 1});
  const double degrees = transform["rotation"].number(0) * 180 / std::numbers::pi;
  const double sine = portable::sin_degrees(degrees);
  const double cosine = portable::cos_degrees(degrees);
  const Float3 u = to_float({cosine * scale_u, -sine * scale_v, move_u + sine * scale_v});
  const Float3 v = to_float({sine * scale_u, cosine * scale_v, 1 - move_v - cosine * scale_v});
  return {u.x, u.y, u.z, v.x, v.y, v.z};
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
  const tinygltf::Texture& texture = document_.gltf.textures[use.texture];
  const int webp = Field(texture.extensions, "EXT_texture_webp")["source"].integer();
  if (webp < 0 && texture.source < 0) {
    report_missing(model_, item("textures", use.texture) + " has no picture in a format that is read");
    return;
  }
  ModelMap map{picture(webp >= 0 ? webp : texture.source)};
  if (texture.sampler >= 0) {
    const tinygltf::Sampler& sampler = document_.gltf.samplers[texture.sampler];
    map.wrap_u = to_wrap(sampler.wrapS);
    map.wrap_v = to_wrap(sampler.wrapT);
    map.placement.filter = to_filter(sampler);
  }
  map.placement.transform = uv_transform(use.transform);
  if (const int set = use.transform["texCoord"] ? use.transform["texCoord"].integer() : use.uv_set; set > 0) {
    map.placement.uv_set = 1;
    if (second_uv_sets_.try_emplace(model_.materials.size() - 1, set).first->second != set) {
      warn(model_, "the material " + quote(material.name) + " uses a third set of texture coordinates; its " + key +
                       " is not drawn");
      return;
    }
  }
  material.maps[key] = std::move(map);
}

std::shared_ptr<const Picture> Maps::picture(std::size_t image) {
  const auto [known, is_new] = images_.try_emplace(image);
  if (!is_new) {
    return known->second;
  }
  const Source& source = document_.images[image];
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
  std::vector<int> sets(model_.materials.size(), 1);
  for (const auto& [material, set] : second_uv_sets_) {
    sets[material] = set;
  }
  return sets;
}

}  // namespace celrast::gltf

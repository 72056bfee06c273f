#include "assets/formats/gltf/base_color.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>

#include "assets/model/material_keys.h"
#include "assets/texture/texels.h"
#include "base/parallel.h"
#include "base/portable_math.h"

namespace celrast::gltf {
namespace {

constexpr const char* kSpecularGlossiness = "KHR_materials_pbrSpecularGlossiness";
constexpr const char* kTransmission = "KHR_materials_transmission";
constexpr const char* kSpecularMap = "specular";
constexpr const char* kTransmissionMap = "transmission";
constexpr const char* kMetalMap = "metalness";
constexpr Texel8 kWhiteTexel{255, 255, 255, 255};

/// Plastics and paints reflect less than this head on; whatever reflects more is at least partly metal.
constexpr double kMostDielectricSpecular = 0.08;

/// A map that is read texel by texel beside the base colour's. One that is absent is white, and one that lies on the
/// mesh in another way than the base colour's counts with its mean.
class SourceMap {
 public:
  /// Takes the map out of the material.
  SourceMap(ModelMaterial& material, const std::string& key) {
    if (auto node = material.maps.extract(key)) {
      map_ = std::move(node.mapped());
    }
  }

  const ModelMap& map() const { return map_; }

  void align_with(const MapPlacement& placement) {
    if (!map_.picture ||
        (placement.uv_set == map_.placement.uv_set && placement.transform == map_.placement.transform)) {
      return;
    }
    const std::size_t count = texel_count(*map_.picture);
    for (std::size_t channel = 0; channel < constant_.size(); ++channel) {
      std::uint64_t sum = 0;
      for (std::size_t i = 0; i < count; ++i) {
        sum += texel_at(*map_.picture, i)[channel];
      }
      constant_[channel] = static_cast<std::uint8_t>(sum / count);
    }
    map_.picture = nullptr;
  }

  /// The texel under (x, y) of another picture.
  Texel8 under(const Picture& other, int x, int y) const {
    return map_.picture ? texel_under(*map_.picture, other, x, y) : constant_;
  }

 private:
  ModelMap map_;
  Texel8 constant_ = kWhiteTexel;
};

/// Sets the first of three texels from all of them. Returns whether it changed anything that matters.
using TexelRule = std::function<bool(Texel8& base, const Texel8& second, const Texel8& third)>;

/// Gives the material a texture made by `rule` from its own and two more maps, at the size of the largest. At least one
/// of the three must be there. Returns false, and leaves the texture as it was, if the rule changed nothing.
bool bake_texture(ModelMaterial& material, SourceMap second, SourceMap third, const TexelRule& rule) {
  const SourceMap base(material, "texture");
  ModelMap baked = base.map().picture ? base.map() : (second.map().picture ? second.map() : third.map());
  second.align_with(baked.placement);
  third.align_with(baked.placement);
  const Picture* largest = baked.picture.get();
  for (const Picture* other : {second.map().picture.get(), third.map().picture.get()}) {
    largest = other != nullptr && texel_count(*other) > texel_count(*largest) ? other : largest;
  }
  Picture picture{largest->width, largest->height, std::vector<std::uint8_t>(4 * texel_count(*largest))};
  std::atomic<bool> changed = false;
  for_each_index(picture.height, [&](std::size_t row) {
    const int y = static_cast<int>(row);
    bool row_changed = false;
    for (int x = 0; x < picture.width; ++x) {
      Texel8 texel = base.under(picture, x, y);
      row_changed = rule(texel, second.under(picture, x, y), third.under(picture, x, y)) || row_changed;
      std::copy(texel.begin(), texel.end(), &picture.rgba8[4 * (row * picture.width + x)]);
    }
    if (row_changed) {
      changed = true;
    }
  });
  if (changed) {
    baked.picture = std::make_shared<const Picture>(std::move(picture));
    material.maps["texture"] = std::move(baked);
  } else if (base.map().picture) {
    material.maps["texture"] = base.map();
  }
  return changed;
}

double largest_channel(const Rgba& color) { return std::max({color[0], color[1], color[2]}); }

/// A metal has no diffuse colour: its colour is its specular one. Returns whether `diffuse` is at all a metal's.
/// Exporters give paint a strong specular colour too, so a surface that has a diffuse colour to show keeps it.
bool mix_in_metal(Rgba& diffuse, const Rgba& specular) {
  constexpr double kLeastMetalSpecular = 0.2;
  constexpr double kMostMetalDiffuse = 0.25;  // As a share of the specular colour.
  const double shine = largest_channel(specular);
  if (shine <= kMostDielectricSpecular) {
    return false;
  }
  const double metal =
      std::min((shine - kMostDielectricSpecular) / (kLeastMetalSpecular - kMostDielectricSpecular), 1.0) *
      std::clamp(1 - largest_channel(diffuse) / (kMostMetalDiffuse * shine), 0.0, 1.0);
  for (std::size_t channel = 0; channel < 3; ++channel) {
    diffuse[channel] += (specular[channel] - diffuse[channel]) * metal;
  }
  return metal > 0;
}

/// Converts 8-bit sRGB by a table, since a texture has millions of texels.
class SrgbTable {
 public:
  SrgbTable() {
    for (std::size_t level = 0; level < linear_.size(); ++level) {
      linear_[level] = portable::srgb_decode(static_cast<double>(level) / 255);
    }
  }

  Rgba decode(const Texel8& texel, const Rgba& factor) const {
    return {linear_[texel[0]] * factor[0], linear_[texel[1]] * factor[1], linear_[texel[2]] * factor[2], 1};
  }

  std::uint8_t encode(double linear) const {
    const auto* above = std::lower_bound(linear_.begin() + 1, linear_.end() - 1, linear);
    return static_cast<std::uint8_t>(above - linear_.begin() - (*above - linear > linear - above[-1] ? 1 : 0));
  }

 private:
  std::array<double, 256> linear_{};
};

Rgba specular_factor(const spec::Material& source) {
  const Field extension = source.extensions[kSpecularGlossiness];
  return extension ? extension["specularFactor"].numbers<4>({1, 1, 1, 1}) : Rgba{};
}

void fold_specular(const Rgba& specular, ModelMaterial& material) {
  Rgba color = linear_color(material, "color").value();
  if (!material.maps.contains("texture") && !material.maps.contains(kSpecularMap)) {
    if (mix_in_metal(color, specular)) {
      set_linear_color(material, "color", color);
    }
    return;
  }
  const SrgbTable srgb;
  const auto rule = [&](Texel8& base, const Texel8& specular_texel, const Texel8& /*unused*/) {
    Rgba diffuse = srgb.decode(base, color);
    const bool metal = mix_in_metal(diffuse, srgb.decode(specular_texel, specular));
    base = {srgb.encode(diffuse[0]), srgb.encode(diffuse[1]), srgb.encode(diffuse[2]), base[3]};
    return metal;
  };
  if (bake_texture(material, {material, kSpecularMap}, {material, ""}, rule)) {
    set_color(material, "color", {1, 1, 1, color[3]});
  }
}

double transmission_factor(const spec::Material& source) {
  return source.extensions[kTransmission]["transmissionFactor"].number(0, 0, 1);
}

/// Glass that refracts is drawn as a thin tint, so that eyes and dials show through it. Metal lets no light through.
void fold_transmission(const spec::Material& source, ModelMaterial& material) {
  constexpr double kClearest = 0.75;
  const double transmission = transmission_factor(source);
  const double metalness =
      source.extensions.contains(kSpecularGlossiness) ? 0 : std::clamp(source.metallic_factor, 0.0, 1.0);
  const auto coverage = [&](double alpha) {
    return source.alpha_mode == "BLEND" ? alpha
                                        : (source.alpha_mode == "OPAQUE" || alpha >= source.alpha_cutoff ? 1 : 0);
  };
  // Only the alpha is replaced, so that the colour keeps its last bit.
  Value::List color = std::get<Value::List>(material.keys.find("color")->data);
  const double opacity = linear_color(material, "color").value()[3];
  color.resize(3);
  const auto texture = material.maps.find("texture");
  const auto has_alpha = [](const Picture& picture) {
    for (std::size_t i = 0; i < texel_count(picture); ++i) {
      if (texel_at(picture, i)[3] < 255) {
        return true;
      }
    }
    return false;
  };
  const bool alpha_varies =
      source.alpha_mode != "BLEND" && texture != material.maps.end() && has_alpha(*texture->second.picture);
  if (alpha_varies || material.maps.contains(kTransmissionMap) || material.maps.contains(kMetalMap)) {
    const auto rule = [&](Texel8& base, const Texel8& transmission_texel, const Texel8& metal_texel) {
      const double clearness = transmission * transmission_texel[0] / 255 * (1 - metalness * metal_texel[2] / 255);
      base[3] =
          static_cast<std::uint8_t>(std::lround(255 * coverage(opacity * base[3] / 255) * (1 - kClearest * clearness)));
      return clearness > 0;
    };
    if (!bake_texture(material, {material, kTransmissionMap}, {material, kMetalMap}, rule)) {
      return;
    }
  } else if (metalness < 1) {
    color.push_back({coverage(opacity) * (1 - kClearest * transmission * (1 - metalness))});
  } else {
    return;
  }
  set_key(material, "color", std::move(color));
  set_key(material, "alpha_mode", std::string("blend"));
}

}  // namespace

void request_base_color_maps(const spec::Material& source, std::size_t material, Maps& maps) {
  if (largest_channel(specular_factor(source)) > kMostDielectricSpecular) {
    maps.set_optional(material, kSpecularMap,
                      TextureUse::of(source.extensions[kSpecularGlossiness]["specularGlossinessTexture"]));
  }
  if (transmission_factor(source) > 0) {
    maps.set_optional(material, kTransmissionMap,
                      TextureUse::of(source.extensions[kTransmission]["transmissionTexture"]));
    if (source.metallic_factor > 0) {
      maps.set_optional(material, kMetalMap, TextureUse::of(source.metallic_roughness_texture));
    }
  }
}

void fold_into_base_color(const spec::Material& source, ModelMaterial& material) {
  const Rgba specular = specular_factor(source);
  // Without the map that was to say where the metal is, the diffuse colour is the better guess.
  const bool lost_map =
      source.extensions[kSpecularGlossiness]["specularGlossinessTexture"] && !material.maps.contains(kSpecularMap);
  if (largest_channel(specular) > kMostDielectricSpecular && !lost_map) {
    fold_specular(specular, material);
  }
  if (transmission_factor(source) > 0) {
    fold_transmission(source, material);
  }
}

}  // namespace celrast::gltf

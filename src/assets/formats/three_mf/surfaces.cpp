#include "assets/formats/three_mf/surfaces.h"

#include <algorithm>

#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/text.h"

namespace celrast::three_mf {
namespace {

using GroupKind = PropertyGroup::Kind;
constexpr Rgba kOpaqueWhite{1, 1, 1, 1};

const PropertyGroup* find_group(const ModelPart& part, std::uint32_t id) {
  const auto found = part.groups.find(id);
  return found != part.groups.end() ? &found->second : nullptr;
}

template <class T>
bool has_entries(const std::vector<T>& list, const std::array<std::uint32_t, 3>& entries) {
  return std::ranges::max(entries) < list.size();
}

Rgba laid_over(const Rgba& top, const Rgba& beneath, bool multiply) {
  Rgba result = kOpaqueWhite;
  for (std::size_t c = 0; c < 3; ++c) {
    result[c] = multiply ? top[c] * beneath[c] : beneath[c] + (top[c] - beneath[c]) * top[3];
  }
  return result;
}

/// A printed object is solid, so a texture's alpha shows the colour beneath it, not what is behind the object.
/// Null if the picture is opaque.
std::shared_ptr<const Picture> flattened(const Picture& picture, const Rgba& beneath) {
  Picture flat = picture;
  bool changed = false;
  const auto flatten = [&]<class T>(std::vector<T>& channels) {
    constexpr double kFull = std::numeric_limits<T>::max();
    for (std::size_t at = 0; at < channels.size(); at += 4) {
      if (const double clear = 1 - channels[at + 3] / kFull; clear > 0) {
        changed = true;
        for (std::size_t c = 0; c < 4; ++c) {
          const double mixed = c == 3 ? kFull : channels[at + c] + (beneath[c] * kFull - channels[at + c]) * clear;
          channels[at + c] = static_cast<T>(std::floor(mixed + 0.5));
        }
      }
    }
  };
  flatten(flat.rgba8);
  flatten(flat.rgba16);
  return changed ? std::make_shared<const Picture>(std::move(flat)) : nullptr;
}

}  // namespace

std::uint32_t Surfaces::add_material(std::string name, std::optional<Rgba> color) {
  ModelMaterial& material = model_.materials.emplace_back(two_sided_material(std::move(name)));
  if (color) {
    Rgba picked = *color;
    // Programs that have no use for alpha write 00, as Bambu Studio does for clear filament.
    picked[3] = picked[3] > 0 ? picked[3] : 1;
    set_color(material, "color", picked);
    if (picked[3] < 1) {
      set_key(material, "alpha_mode", std::string("blend"));
    }
  }
  return static_cast<std::uint32_t>(model_.materials.size() - 1);
}

std::uint32_t Surfaces::filament(std::uint32_t number) {
  // Slicers print with the first filament what was meant for one that they do not have.
  number = number <= filaments_.size() ? number : (filaments_.empty() ? 0 : 1);
  const auto [known, is_new] = filament_materials_.try_emplace(number);
  if (is_new) {
    known->second = number == 0 ? add_material("default", std::nullopt)
                                : add_material("filament " + std::to_string(number), filaments_[number - 1]);
  }
  return known->second;
}

std::optional<Surface> Surfaces::resolve(const ModelPart& part, const Object& object, const Property& property) {
  const PropertyGroup* group = find_group(part, property.group);
  const auto [first, second, third] = property.entries;
  std::optional<Surface> surface;
  if (group != nullptr && group->kind == GroupKind::kLayers) {
    surface = resolve_layers(part, *group, property);
  } else if (group != nullptr && group->kind == GroupKind::kTextureCoordinates) {
    const PropertyGroup* own = find_group(part, object.property.group);
    const bool has_color = own != nullptr && has_entries(own->colors, object.property.entries);
    surface =
        textured(part, *group, property.entries, has_color ? own->colors[object.property.entries[0]] : kOpaqueWhite);
  } else if (group != nullptr && group->kind == GroupKind::kMaterials && first < group->colors.size()) {
    const auto [known, is_new] = base_materials_.try_emplace({group, first});
    if (is_new) {
      const std::string& name = group->names[first];
      known->second = add_material(name.empty() ? "material" + std::to_string(model_.materials.size()) : name,
                                   group->colors[first]);
    }
    surface = {known->second};
  } else if (group != nullptr && has_entries(group->colors, property.entries)) {
    surface = plain_colors({group->colors[first], group->colors[second], group->colors[third]});
  }
  if (!surface) {
    warn(model_, "some triangles use a colour or texture that the model does not have; drew them without it");
  }
  return surface;
}

std::optional<Surface> Surfaces::resolve_layers(const ModelPart& part, const PropertyGroup& group,
                                                const Property& property) {
  if (!has_entries(group.layer_entries, property.entries)) {
    return std::nullopt;
  }
  std::array colors{kOpaqueWhite, kOpaqueWhite, kOpaqueWhite};
  for (std::size_t layer = 0; layer < group.layers.size(); ++layer) {
    std::array<std::uint32_t, 3> entries{};
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const std::vector<std::uint32_t>& listed = group.layer_entries[property.entries[corner]];
      entries[corner] = layer < listed.size() ? listed[layer] : 0;
    }
    const PropertyGroup* source = find_group(part, group.layers[layer]);
    if (source != nullptr && source->kind == GroupKind::kTextureCoordinates) {
      if (layer + 1 < group.layers.size()) {
        warn(model_, "the layers of colour above a texture are not drawn");
      }
      std::optional<Surface> surface =
          textured(part, *source, entries, group.multiplies[layer] ? kOpaqueWhite : colors[0]);
      if (surface && group.multiplies[layer]) {
        surface->colors = plain_colors(colors).colors;
      }
      return surface;
    }
    if (source == nullptr || !has_entries(source->colors, entries)) {
      return std::nullopt;
    }
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const Rgba& color = source->colors[entries[corner]];
      colors[corner] = laid_over(color, colors[corner], layer == 0 || group.multiplies[layer]);
    }
  }
  return plain_colors(colors);
}

Surface Surfaces::plain_colors(const std::array<Rgba, 3>& colors) {
  if (!vertex_color_material_) {
    vertex_color_material_ = add_material("colors", kOpaqueWhite);
  }
  std::array<Float4, 3> corners;
  std::ranges::transform(colors, corners.begin(), [](const Rgba& c) { return to_float4({c[0], c[1], c[2]}, 1); });
  return {*vertex_color_material_, corners};
}

std::optional<Surface> Surfaces::textured(const ModelPart& part, const PropertyGroup& group,
                                          const std::array<std::uint32_t, 3>& entries, const Rgba& beneath) {
  const auto found = part.textures.find(group.texture);
  if (found == part.textures.end() || !has_entries(group.uvs, entries)) {
    return std::nullopt;
  }
  const TextureResource& texture = found->second;
  // Each colour beneath a texture takes a copy of its picture, so a model with many gets white for the rest.
  constexpr std::size_t kMostCopies = 32;
  const bool affordable = decal_materials_.size() < kMostCopies || decal_materials_.contains({&texture, beneath});
  const auto [known, is_new] = decal_materials_.try_emplace({&texture, affordable ? beneath : kOpaqueWhite});
  if (is_new) {
    const auto [picture, is_unread] = pictures_by_part_.try_emplace(Package::canonical(texture.part));
    if (is_unread && package_.has(texture.part)) {
      picture->second = pictures_.add_bytes("the texture " + quote(texture.part), package_.read(texture.part));
    } else if (is_unread) {
      report_missing(model_, "the archive lacks the texture " + quote(texture.part));
    }
    known->second = add_material(std::filesystem::path(texture.part).stem().string(), kOpaqueWhite);
    ModelMap& map = model_.materials.back().maps["texture"] = texture.map;
    map.picture = picture->second;
  }
  std::array<Float4, 3> uvs;
  std::ranges::transform(entries, uvs.begin(), [&](std::uint32_t entry) {
    const auto [u, v] = group.uvs[entry];
    return Float4{u, v, u, v};
  });
  return Surface{known->second, std::nullopt, uvs};
}

void Surfaces::finish() {
  pictures_.decode();
  std::uint64_t pixels = 0;
  for (const auto& [decal, material] : decal_materials_) {
    auto& maps = model_.materials[material].maps;
    if (const auto map = maps.find("texture"); map != maps.end()) {
      std::shared_ptr<const Picture>& picture = map->second.picture;
      pixels += std::uint64_t{1} * picture->width * picture->height;
      check_limit(model_, pixels, limits::kModelPixels, "pixels in its textures");
      if (std::shared_ptr<const Picture> flat = flattened(*picture, decal.second)) {
        picture = std::move(flat);
      }
    }
  }
}

}  // namespace celrast::three_mf

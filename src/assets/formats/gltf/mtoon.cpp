#include "assets/formats/gltf/mtoon.h"

#include <numbers>

#include "assets/model/material_keys.h"

namespace celrast::gltf {
namespace {

constexpr Rgba kBlack{0, 0, 0, 1};
constexpr Rgba kWhite{1, 1, 1, 1};

struct ColorName {
  std::string_view key;
  std::string_view current;
  std::string_view legacy;
};

constexpr auto kColorNames = std::to_array<ColorName>({{"color", "color", "_Color"},
                                                       {"emission", "emissionColor", "_EmissionColor"},
                                                       {"shade_color", "shadeColor", "_ShadeColor"},
                                                       {"rim_color", "rimColor", "_RimColor"},
                                                       {"outline.color", "outlineColor", "_OutlineColor"},
                                                       {"matcap_color", "matcapColor", "_MatcapColor"}});

/// Only `color` has an opacity.
Rgba opaque(const Field& color, Rgba fallback) {
  Rgba value = color.numbers(fallback);
  value[3] = 1;
  return value;
}

void set_model(ModelMaterial& material) {
  set_key(material, "shading", std::string("mtoon"));
  set_key(material, "vertex_colors", false);
}

/// Returns whether there is an outline.
bool set_outline(ModelMaterial& material, bool on_screen, double width, double lighting_mix) {
  if (width <= 0) {
    return false;
  }
  set_key(material, "outline.width", on_screen ? std::min(width, 0.05) : width);
  set_key(material, "outline.units", std::string(on_screen ? "height" : "world"));
  set_key(material, "outline.lighting_mix", lighting_mix);
  set_key(material, "outline.open_edges", false);
  return true;
}

void read_legacy_surface(const Field& unity, ModelMaterial& material) {
  const Field numbers = unity["floatProperties"];
  if (const Field color = unity["vectorProperties"]["_Color"]) {
    set_color(material, "color", color.numbers(kWhite));
  }
  if (numbers["_CullMode"]) {
    set_key(material, "double_sided", numbers["_CullMode"].integer() != 2);
  }
  const int mode = numbers["_BlendMode"].integer();
  if (mode >= 0) {
    set_key(material, "alpha_mode", std::string(mode == 0 ? "opaque" : (mode == 1 ? "mask" : "blend")));
  }
  if (mode == 1) {
    set_key(material, "alpha_cutoff", numbers["_Cutoff"].number(0.5, 0, 1));
  } else if (mode > 1) {
    // Unity's queue for transparent surfaces, and the earlier one for those that write depth.
    constexpr int kTransparent = 3000;
    const int queue = std::min(unity["renderQueue"].integer(), 5000);
    set_key(material, "render_queue",
            static_cast<double>((queue > 0 ? queue : (mode == 2 ? kTransparent : 2501)) - kTransparent));
    set_key(material, "depth_write", mode == 3);
  }
}

void add_uv_animation(UvAnimation animation, const TextureUse& mask, Maps& maps, Model& model) {
  if (animation.scroll_u != 0 || animation.scroll_v != 0 || animation.turns != 0) {
    animation.material = model.materials.size() - 1;
    model.uv_animations.push_back(animation);
    maps.set_optional(animation.material, kUvMotionMask, mask);
  }
}

}  // namespace

void read_mtoon(const Field& mtoon, Maps& maps, ModelMaterial& material) {
  const auto map = [&](const char* key, const char* name) { maps.set(key, TextureUse::of(mtoon[name])); };
  set_model(material);
  const std::string mode = mtoon["outlineWidthMode"].text();
  const bool outlined = mode == "worldCoordinates" || mode == "screenCoordinates";
  if (set_outline(material, mode == "screenCoordinates", outlined ? mtoon["outlineWidthFactor"].number(0) : 0,
                  mtoon["outlineLightingMixFactor"].number(1, 0, 1))) {
    set_linear_color(material, "outline.color", opaque(mtoon["outlineColorFactor"], kBlack));
    map("outline.width_map", "outlineWidthMultiplyTexture");
  }
  set_linear_color(material, "shade_color", opaque(mtoon["shadeColorFactor"], kBlack));
  set_linear_color(material, "matcap_color", opaque(mtoon["matcapFactor"], kWhite));
  set_linear_color(material, "rim_color", opaque(mtoon["parametricRimColorFactor"], kBlack));
  set_key(material, "shading_shift", mtoon["shadingShiftFactor"].number(0, -1, 1));
  set_key(material, "shading_shift_scale", mtoon["shadingShiftTexture"]["scale"].number(1));
  set_key(material, "shading_toony", mtoon["shadingToonyFactor"].number(0.9, 0, 1));
  set_key(material, "gi_equalization", mtoon["giEqualizationFactor"].number(0.9, 0, 1));
  set_key(material, "rim_power", mtoon["parametricRimFresnelPowerFactor"].number(5, 0));
  set_key(material, "rim_lift", mtoon["parametricRimLiftFactor"].number(0));
  set_key(material, "rim_lighting_mix", mtoon["rimLightingMixFactor"].number(1, 0, 1));
  // Offsets run from -9 to 9, and surfaces that write depth come before all that do not.
  set_key(
      material, "render_queue",
      std::floor(mtoon["renderQueueOffsetNumber"].number(0, -9, 9)) - (mtoon["transparentWithZWrite"].flag() ? 19 : 0));
  set_key(material, "depth_write", mtoon["transparentWithZWrite"].flag());
  map("shade_texture", "shadeMultiplyTexture");
  map("shading_shift_texture", "shadingShiftTexture");
  map("matcap", "matcapTexture");
  map("rim_texture", "rimMultiplyTexture");
}

void read_legacy_mtoon(const Field& unity, Maps& maps, ModelMaterial& material) {
  const Field numbers = unity["floatProperties"];
  const Field vectors = unity["vectorProperties"];
  const auto map = [&](const char* key, const char* name) {
    if (const Field texture = unity["textureProperties"][name]) {
      maps.set(key, {texture.integer(), 0, {}});
    }
  };
  set_model(material);
  read_legacy_surface(unity, material);
  const int mode = numbers["_OutlineWidthMode"].integer();
  if (set_outline(material, mode == 2, mode > 0 ? numbers["_OutlineWidth"].number(0) * (mode == 2 ? 0.005 : 0.01) : 0,
                  numbers["_OutlineColorMode"].integer() == 1 ? numbers["_OutlineLightingMix"].number(1, 0, 1) : 0)) {
    set_color(material, "outline.color", opaque(vectors["_OutlineColor"], kBlack));
    map("outline.width_map", "_OutlineWidthTexture");
  }
  set_key(material, "legacy_lighting", true);
  set_color(material, "shade_color", opaque(vectors["_ShadeColor"], {0.97, 0.81, 0.86, 1}));
  set_color(material, "rim_color", opaque(vectors["_RimColor"], kBlack));
  set_color(material, "emission", opaque(vectors["_EmissionColor"], kBlack));
  const double low = numbers["_ShadeShift"].number(0, -1, 1);
  const double high = 1 + (low - 1) * numbers["_ShadeToony"].number(0.9, 0, 1);
  set_key(material, "shading_toony", std::clamp(1 - (high - low) / 2, 0.0, 1.0));
  set_key(material, "shading_shift", std::clamp(-(high + low) / 2, -1.0, 1.0));
  set_key(material, "gi_equalization", 1 - numbers["_IndirectLightIntensity"].number(0.1, 0, 1));
  set_key(material, "rim_power", numbers["_RimFresnelPower"].number(1, 0));
  set_key(material, "rim_lift", numbers["_RimLift"].number(0));
  set_key(material, "rim_lighting_mix", numbers["_RimLightingMix"].number(0, 0, 1));
  set_key(material, "normal_strength", numbers["_BumpScale"].number(1, -100, 100));
  map("texture", "_MainTex");
  map("shade_texture", "_ShadeTexture");
  map("shading_grade_texture", "_ShadingGradeTexture");
  if (unity["textureProperties"]["_ShadingGradeTexture"]) {
    set_key(material, "shading_grade_rate", numbers["_ShadingGradeRate"].number(1, 0, 1));
  }
  map("normal_map", "_BumpMap");
  map("emission_map", "_EmissionMap");
  map("matcap", "_SphereAdd");
  map("rim_texture", "_RimTexture");
  const auto [move_u, move_v, scale_u, scale_v] = vectors["_MainTex"].numbers<4>({0, 0, 1, 1});
  for (auto& [key, each] : material.maps) {
    each.placement.transform = unity_transform(move_u, move_v, scale_u, scale_v);
  }
}

void read_uv_animation(const Field& mtoon, Maps& maps, Model& model) {
  add_uv_animation({.scroll_u = mtoon["uvAnimationScrollXSpeedFactor"].number(0),
                    .scroll_v = -mtoon["uvAnimationScrollYSpeedFactor"].number(0),
                    .turns = mtoon["uvAnimationRotationSpeedFactor"].number(0) / (2 * std::numbers::pi)},
                   TextureUse::of(mtoon["uvAnimationMaskTexture"]), maps, model);
}

void read_legacy_uv_animation(const Field& unity, Maps& maps, Model& model) {
  const Field numbers = unity["floatProperties"];
  add_uv_animation({.scroll_u = numbers["_UvAnimScrollX"].number(0),
                    .scroll_v = numbers["_UvAnimScrollY"].number(0),
                    .turns = numbers["_UvAnimRotation"].number(0),
                    .legacy = true},
                   {unity["textureProperties"]["_UvAnimMaskTexture"].integer(), 0, {}}, maps, model);
}

void add_uv_animation_clip(Model& model) {
  constexpr double kLongest = 60;
  if (model.uv_animations.empty() || !model.clips.empty()) {
    return;
  }
  double seconds = 0;
  for (const UvAnimation& animation : model.uv_animations) {
    for (const double speed : {animation.scroll_u, animation.scroll_v, animation.turns}) {
      seconds = std::max(seconds, speed == 0 ? 0 : std::min(1 / std::abs(speed), kLongest));
    }
  }
  model.clips.emplace_back(std::vector<Channel>());
  model.info.animations.push_back({"uv_animation", seconds});
}

void finish_legacy_mtoon(std::span<ModelMaterial> materials) {
  // Their outline width is in the map's red, where ours is in its green.
  std::map<std::shared_ptr<const Picture>, std::shared_ptr<const Picture>> converted;
  for (ModelMaterial& material : materials) {
    const auto map = material.maps.find("outline.width_map");
    if (map == material.maps.end() || material.keys.find("legacy_lighting") == nullptr) {
      continue;
    }
    std::shared_ptr<const Picture>& known = converted[map->second.picture];
    if (!known) {
      Picture picture = *map->second.picture;
      const auto red_to_green = [](auto& rgba) {
        for (std::size_t i = 0; i < rgba.size(); i += 4) {
          rgba[i + 1] = rgba[i];
        }
      };
      red_to_green(picture.rgba8);
      red_to_green(picture.rgba16);
      known = std::make_shared<const Picture>(std::move(picture));
    }
    map->second.picture = known;
  }
}

std::string_view color_key(std::string_view vrm_name) {
  const auto* found = std::find_if(kColorNames.begin(), kColorNames.end(), [&](const ColorName& name) {
    return name.current == vrm_name || name.legacy == vrm_name;
  });
  return found != kColorNames.end() ? found->key : "";
}

std::array<float, 6> unity_transform(double move_u, double move_v, double scale_u, double scale_v) {
  const Float3 u = to_float({scale_u, 0, move_u});
  const Float3 v = to_float({0, scale_v, move_v});
  return {u.x, u.y, u.z, v.x, v.y, v.z};
}

}  // namespace celrast::gltf

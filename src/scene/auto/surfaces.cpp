#include "scene/auto/surfaces.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "assets/model/material_keys.h"
#include "base/portable_math.h"
#include "scene/auto/exporters.h"
#include "scene/build/facets.h"

namespace celrast {
namespace {

constexpr int kClearAlpha = 16;
constexpr int kSolidAlpha = 240;

bool picture_has_alpha(const Picture& picture) {
  for (std::size_t i = 0; i < texel_count(picture); ++i) {
    if (texel_at(picture, i)[3] < 255) {
      return true;
    }
  }
  return false;
}

/// Whether a texel is on the antialiased rim of a hole: within two texels, alpha goes most of the way from 0 to 1.
bool is_on_rim(const Picture& picture, int x, int y) {
  int least = 255;
  int most = 0;
  for (int j = std::max(y - 2, 0); j <= std::min(y + 2, picture.height - 1); ++j) {
    for (int i = std::max(x - 2, 0); i <= std::min(x + 2, picture.width - 1); ++i) {
      least = std::min<int>(least, texel_at(picture, i, j)[3]);
      most = std::max<int>(most, texel_at(picture, i, j)[3]);
    }
  }
  return least < 64 && most > 160;
}

/// Pixel art is small, and where its neighbouring texels differ they differ by a step. Beyond the size of an icon it
/// also keeps to a palette, which a small photograph does not. The hard rim of a cut-out is no sign, except in the
/// smallest sprites: any shape that was saved without antialiasing has one.
bool looks_like_pixel_art(const Picture& picture) {
  constexpr int kSpriteSide = 32;
  constexpr int kIconSide = 64;
  constexpr int kLargestSide = 256;
  constexpr std::size_t kPalette = 256;
  constexpr int kStep = 10;
  if (std::max(picture.width, picture.height) > kLargestSide) {
    return false;
  }
  const bool is_sprite = std::max(picture.width, picture.height) <= kSpriteSide;
  std::set<Texel8> colors;
  std::size_t steps = 0;
  std::size_t slopes = 0;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Texel8 texel = texel_at(picture, x, y);
      colors.insert(texel[3] == 0 ? Texel8{} : texel);
      for (const Texel8& other : {texel_at(picture, std::max(x - 1, 0), y), texel_at(picture, x, std::max(y - 1, 0))}) {
        const int change = std::max({std::abs(texel[0] - other[0]), std::abs(texel[1] - other[1]),
                                     std::abs(texel[2] - other[2]), std::abs(texel[3] - other[3])});
        const bool counts = is_sprite || (texel[3] > 0 && other[3] > 0);
        (change >= kStep ? steps : slopes) += counts && change > 0 ? 1 : 0;
      }
    }
  }
  const bool is_icon = std::max(picture.width, picture.height) <= kIconSide;
  return is_icon ? 2 * steps > slopes : colors.size() <= kPalette && steps > 2 * slopes;
}

/// Sums over a material's facets.
struct SurfaceAreas {
  double whole = 0;
  double texels = 0;
  double clear = 0;
  double translucent = 0;
  bool vertex_alpha = false;

  void add(const Facet& facet, const AlphaKeys& keys) {
    whole += facet.area;
    const Mesh& mesh = *facet.instance->mesh;
    for (std::size_t corner = 0; !mesh.colors.empty() && corner < 3; ++corner) {
      vertex_alpha = vertex_alpha || mesh.colors[mesh.indices[facet.first_corner + corner]].w < 1;
    }
    if (keys.texture == nullptr) {
      return;
    }
    const TexelSamples samples(facet, *keys.texture);
    texels += samples.texels();
    for (int i = 0; (keys.blended || keys.masked) && i < samples.count(); ++i) {
      const auto [x, y] = samples.at(i);
      const int alpha = texel_at(*keys.texture->picture, x, y)[3];
      if (alpha < kClearAlpha) {
        clear += facet.area / samples.count();
      } else if (alpha < kSolidAlpha) {
        (is_on_rim(*keys.texture->picture, x, y) ? clear : translucent) += facet.area / samples.count();
      }
    }
  }
};

/// A key for one material, and what the user is told of it.
struct SurfaceGuess {
  std::string key;
  Value value;
  std::string words;
};

Value picked_color_value(const Rgba& color) {
  const auto rounded = [](double channel) { return number_value(std::round(channel * 1e4) / 1e4); };
  Value::List channels{rounded(color[0]), rounded(color[1]), rounded(color[2])};
  if (color[3] < 1) {
    channels.push_back(rounded(color[3]));
  }
  return {std::move(channels), {}};
}

/// A colour key as it is written: for an OBJ file, the numbers of its library.
std::optional<Rgba> written_color(const ModelMaterial& material, std::string_view key) {
  std::optional<Rgba> color = linear_color(material, key);
  for (std::size_t channel = 0; color && channel < 3; ++channel) {
    (*color)[channel] = portable::srgb_encode((*color)[channel]);
  }
  return color;
}

void guess_obj_colors(const ModelInfo& info, const ModelMaterial& material, bool textured,
                      std::vector<SurfaceGuess>& found) {
  constexpr double kDarkestFiller = 0.15;
  const auto as_linear = [](const Rgba& c) {
    return picked_color_value(
        {portable::srgb_encode(c[0]), portable::srgb_encode(c[1]), portable::srgb_encode(c[2]), c[3]});
  };
  const bool linear = exported_by(info, {"blender"});
  if (const std::optional<Rgba> kd = written_color(material, "color")) {
    const auto [darkest, lightest] = std::minmax({(*kd)[0], (*kd)[1], (*kd)[2]});
    if (textured && lightest - darkest < 0.01 && darkest > kDarkestFiller) {
      // Scanners and modellers write their default grey beside a texture, and do not multiply the two themselves.
      if (darkest < 0.999) {
        found.push_back({"color", picked_color_value({1, 1, 1, (*kd)[3]}), "no grey Kd under textures"});
      }
    } else if (linear) {
      found.push_back({"color", as_linear(*kd), "Blender's Kd as linear"});
    }
  }
  if (const std::optional<Rgba> ke = written_color(material, "emission"); ke && linear) {
    found.push_back({"emission", as_linear(*ke), "Blender's Kd as linear"});
  }
}

std::vector<SurfaceGuess> guess_surface(const ModelInfo& info, const SurfaceSurvey& survey) {
  const ModelMaterial material{survey.name, survey.keys};
  const AlphaKeys alpha(material);
  std::vector<SurfaceGuess> found;
  if (info.format.starts_with("OBJ")) {
    guess_obj_colors(info, material, survey.textured, found);
  }
  if (survey.pixel_art && !survey.nearest) {
    found.push_back({"texture_filter", text_value("nearest"), "crisp pixel art"});
  }
  // An avatar's blended layers are drawn in an order that its author chose, and a clip may fade a material.
  const Value* shading = material.keys.find("shading");
  const bool ordered = shading != nullptr && std::get<std::string>(shading->data) == "mtoon";
  const bool needlessly_blended = alpha.blended && !survey.translucent && !ordered && !info.animates_alpha;
  if (needlessly_blended) {
    found.push_back({"alpha_mode", text_value(survey.has_alpha ? "mask" : "opaque"),
                     survey.has_holes ? "cut-outs not blended" : "solid surfaces not blended"});
  }
  if (survey.has_holes && !survey.pixel_art) {
    found.push_back({"smooth_alpha", flag_value(true), "smooth cut-outs"});
  }
  return found;
}

bool same_value(const Value& a, const Value& b) {
  if (const auto* list = std::get_if<Value::List>(&a.data)) {
    return std::holds_alternative<Value::List>(b.data) &&
           std::ranges::equal(*list, std::get<Value::List>(b.data), same_value);
  }
  const auto alike = [&]<class T>(T /*type*/) {
    return std::holds_alternative<T>(a.data) && std::holds_alternative<T>(b.data) &&
           std::get<T>(a.data) == std::get<T>(b.data);
  };
  return alike(0.0) || alike(false) || alike(std::string());
}

/// Whether the user has replaced what the guess of `key` was made from: the texture, or the colour with its alpha.
bool is_restyled(const GuessedObject& object, const Guesses& guesses, const std::string& name, const std::string& key) {
  return guesses.is_styled(object, name, {"texture"}) ||
         (key == "alpha_mode" && guesses.is_styled(object, name, {"color"}));
}

}  // namespace

std::vector<SurfaceSurvey> survey_surfaces(const PosedModel& model, const ModelInfo& info) {
  constexpr std::size_t kMostFacets = 100'000;
  constexpr double kTranslucentShare = 0.01;
  constexpr double kMostTexelsAcross = 600;  // Of the model; finer ones would shimmer without mipmaps.
  const std::vector<AlphaKeys> keys(model.materials.begin(), model.materials.end());
  std::vector<SurfaceAreas> areas(keys.size());
  for_each_facet(model, kMostFacets,
                 [&](const Facet& facet) { areas[facet.material].add(facet, keys[facet.material]); });
  const Box bounds = rough_bounds(model);
  const double diagonal = length(bounds.high - bounds.low);
  const bool blocky = exported_by(info, {"blockbench", "magicavoxel", "mineways", "goxel", "crocotile", "qubicle"});

  std::map<const Picture*, std::pair<bool, bool>> pictures;  // Whether each has alpha, and is pixel art.
  std::vector<SurfaceSurvey> surveys(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const SurfaceAreas& area = areas[i];
    SurfaceSurvey& survey = surveys[i];
    survey.name = model.materials[i].name;
    survey.keys = model.materials[i].keys;
    survey.textured = keys[i].texture != nullptr;
    survey.used = area.whole > 0;
    survey.translucent =
        keys[i].opacity < 0.99 || area.vertex_alpha || area.translucent > kTranslucentShare * (area.whole - area.clear);
    survey.has_holes = area.clear > 0;
    if (survey.used && keys[i].texture != nullptr) {
      const Picture& picture = *keys[i].texture->picture;
      const auto [known, is_new] = pictures.try_emplace(&picture);
      if (is_new) {
        known->second = {picture_has_alpha(picture), blocky || looks_like_pixel_art(picture)};
      }
      survey.has_alpha = known->second.first;
      survey.nearest = keys[i].texture->placement.filter == Filter::kNearest;
      survey.pixel_art = survey.nearest ||
                         (known->second.second && diagonal * std::sqrt(area.texels / area.whole) < kMostTexelsAcross);
    }
  }
  return surveys;
}

bool guess_surfaces(const GuessedObject& object, const std::vector<SurfaceSurvey>& surveys, Guesses& guesses) {
  std::vector<std::vector<SurfaceGuess>> found(surveys.size());
  std::multimap<std::string_view, std::size_t> by_name;
  bool has_texture_edges = false;
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    if (surveys[i].used) {
      found[i] = guess_surface(model_info(object.model), surveys[i]);
      by_name.emplace(surveys[i].name, i);
      has_texture_edges = has_texture_edges || surveys[i].pixel_art || surveys[i].has_holes;
    }
  }
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    const std::string& name = surveys[i].name;
    // A style goes to every material that its name matches, so they must all want it.
    const auto [first, last] = name.find_first_of("*?") == std::string::npos
                                   ? by_name.equal_range(name)
                                   : std::pair(by_name.begin(), by_name.end());
    for (const SurfaceGuess& guess : found[i]) {
      const auto is_same = [&](const SurfaceGuess& other) {
        return other.key == guess.key && same_value(other.value, guess.value);
      };
      const auto agrees = [&](const auto& other) {
        return !matches_pattern(name, other.first) || std::ranges::any_of(found[other.second], is_same);
      };
      if (std::all_of(first, last, agrees) && !is_restyled(object, guesses, name, guess.key) &&
          guesses.set_style(object, name, {guess.key}, guess.value)) {
        guesses.say(guess.words);
      }
    }
  }
  return has_texture_edges;
}

}  // namespace celrast

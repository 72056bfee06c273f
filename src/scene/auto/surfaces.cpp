#include "scene/auto/surfaces.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "assets/model/material_keys.h"
#include "base/portable_math.h"
#include "scene/auto/exporters.h"
#include "scene/auto/facet_alpha.h"

namespace celrast {
namespace {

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

#include "scene/auto/humanoid.h"

#include <algorithm>
#include <cmath>

#include "assets/animation/face.h"
#include "assets/animation/landmarks.h"
#include "base/portable_math.h"
#include "scene/keys/lights.h"

namespace celrast {
namespace {

// A portrait is taken from a little to one side, and lit from a little to the other, in degrees.
constexpr double kFigureAzimuth = 16;
constexpr double kFigureElevation = 4;
constexpr double kLightToTheRight = -38;
constexpr double kLightAbove = 22;

bool has_text(const Guesses& guesses, const KeyPath& path, std::string_view text) {
  const Value* value = guesses.find(path);
  const auto* given = value == nullptr ? nullptr : std::get_if<std::string>(&value->data);
  return given != nullptr && *given == text;
}

/// As the keys `up` and `facing` take it; empty for a direction that is along no axis.
std::string axis_name(const Double3& direction) {
  for (const auto& [along, letter] : {std::pair(direction.x, 'x'), {direction.y, 'y'}, {direction.z, 'z'}}) {
    if (std::abs(along) > 0.9) {
      return {along > 0 ? '+' : '-', letter};
    }
  }
  return {};
}

void guess_figure_axes(const GuessedObject& object, const Affine& axes, Guesses& guesses) {
  const std::string up = axis_name(axes.y);
  const std::string front = axis_name(axes.z);
  const bool chosen = guesses.given(object.key({"rotation"})) || guesses.given(object.key({"up"})) ||
                      guesses.given(object.key({"facing"})) || guesses.given({"camera", "up"});
  if (!chosen && !up.empty() && !front.empty() && (up != "+y" || front != "+z")) {
    guesses.set(object.key({"up"}), text_value(up));
    guesses.set(object.key({"facing"}), text_value(front));
    guesses.say("figure turned to the front");
  }
}

void guess_figure_pose(const GuessedObject& object, Guesses& guesses) {
  // A model's own clips were made for its rest pose. Those of other files often leave the fingers out.
  if ((!object.playing || object.model.clips.empty()) && rests_with_arms_out(object.model, object.keys.pose) &&
      guesses.set(object.key({"pose"}), text_value("relaxed")) && !object.playing) {
    guesses.say("arms relaxed");
  }
  if (object.playing && !object.model.avatar.springs.empty() &&
      guesses.set(object.key({"physics"}), flag_value(true))) {
    guesses.say("spring bones swing");
  }
}

void guess_figure_view(const GuessedObject& object, bool pixel_art, Guesses& guesses) {
  constexpr double kFigureFov = 20;
  if (guesses.given({"camera", "position"}) || guesses.given({"camera", "from_model"})) {
    return;
  }
  if (!guesses.given({"camera", "target"})) {
    guesses.set({"camera", "frame"}, text_value("body"));
  }
  guesses.set({"camera", "azimuth"}, number_value(kFigureAzimuth));
  if (guesses.set({"camera", "elevation"}, number_value(kFigureElevation))) {
    guesses.say("seen near eye level");
  }
  const bool whole = has_text(guesses, {"camera", "frame"}, "body");
  if (whole && !pixel_art) {
    guesses.set({"camera", "fov"}, number_value(kFigureFov));
  }
  if (!pixel_art && !guesses.given({"image", "width"}) && !guesses.given({"image", "height"})) {
    const bool standing = whole && !object.playing;
    guesses.set({"image", "width"}, number_value(standing ? 800 : 1024));
    guesses.set({"image", "height"}, number_value(standing ? 1200 : 1024));
    guesses.say(standing ? "an upright picture" : "a square picture");
  }
}

void guess_figure_light(Guesses& guesses) {
  const ColorSpace space =
      has_text(guesses, {"image", "color_space"}, "gamma") ? ColorSpace::kGamma : ColorSpace::kLinear;
  Value light;
  light.set("from_camera", numbers_value({kLightToTheRight, kLightAbove}));
  light.set("intensity", number_value(std::round(key_light_intensity(space) * 1000) / 1000));
  guesses.set({"lights"}, {Value::List{std::move(light)}, {}});
}

void guess_face_shadows(const GuessedObject& object, Guesses& guesses) {
  constexpr double kMostShaded = 0.3;
  const double round_head = kFigureAzimuth + kLightToTheRight;
  const Double3 to_light{portable::sin_degrees(round_head), portable::tan_degrees(kLightAbove + kFigureElevation),
                         portable::cos_degrees(round_head)};
  const Face face = find_face(object.model, object.keys.pose, normalize(to_light));
  const bool covered = face.shaded_share > kMostShaded;
  for (const std::size_t index : face.materials) {
    if (guesses.set_style(object, object.model.materials[index].name, {covered ? "receive_shadows" : "self_shadows"},
                          flag_value(false))) {
      guesses.say(covered ? "no shadows on the face" : "no shadows from the face on itself");
    }
  }
}

void guess_outline_floor(const GuessedObject& object, Guesses& guesses) {
  const std::vector<ModelMaterial>& materials = object.model.materials;
  for (const ModelMaterial& material : materials) {
    // The style would give an outline to a material of the same name that has none.
    const auto lacks_outline = [&](const ModelMaterial& other) {
      return matches_pattern(material.name, other.name) && !switched_on(other.keys.find("outline"));
    };
    if (std::ranges::none_of(materials, lacks_outline) &&
        guesses.set_style(object, material.name, {"outline", "min_width"}, number_value(1))) {
      guesses.say("outlines at least a pixel wide");
    }
  }
}

}  // namespace

void guess_humanoid(const GuessedObject& object, bool pixel_art, Guesses& guesses) {
  const std::optional<Affine> axes = figure_axes(object.model, object.keys.pose);
  if (!axes) {
    return;
  }
  guess_figure_axes(object, *axes, guesses);
  guess_figure_pose(object, guesses);
  if (object.alone) {
    guess_figure_view(object, pixel_art, guesses);
    guess_figure_light(guesses);
  }
  if (object.keys.material == nullptr) {
    if (find_human_node(object.model, object.keys.pose, "head")) {
      guess_face_shadows(object, guesses);
    }
    guess_outline_floor(object, guesses);
  }
}

}  // namespace celrast

#include "scene/keys/sections.h"

#include "base/limits.h"
#include "scene/syntax/document.h"

namespace celrast {

Sections read_sections(Keys& keys) {
  using Table = Value::Table;
  using List = Value::List;
  keys.integer("version", kSceneVersion, {1, kSceneVersion}, "The version of the scene format.");
  keys.value<std::string>("extends", kPathType, "",
                          "A scene to start from. Tables merge key by key; lists are replaced.");
  keys.value<std::string>("$schema", kTextType, "", "Where an editor finds the JSON Schema. celrast ignores it.");
  keys.flag("auto", false,
            "Guesses the keys that make the best picture of each model file, where the scene gives none.");
  return {
      .image = keys.value<Table>("image", {"a table", R"({"$ref": "#/definitions/image"})"}, "",
                                 "The picture's size, antialiasing and background."),
      .camera = keys.value<Table>("camera", {"a table", R"({"$ref": "#/definitions/camera"})"}, "framed", "The view."),
      .environment = keys.value<Table>("environment", {"a table", R"({"$ref": "#/definitions/environment"})"}, "",
                                       "Ambient light."),
      .ink = keys.value<Table, bool>(
          "ink", {"true, false or a table", R"({"anyOf": [{"type": "boolean"}, {"$ref": "#/definitions/ink"}]})"},
          "none", "Lines found in the picture itself."),
      .ground = keys.value<Table, bool>(
          "ground", {"true, false or a table", R"({"anyOf": [{"type": "boolean"}, {"$ref": "#/definitions/ground"}]})"},
          "none", "An unseen floor that catches shadows."),
      .pixel_art = keys.value<Table, bool>(
          "pixel_art",
          {"true, false or a table", R"({"anyOf": [{"type": "boolean"}, {"$ref": "#/definitions/pixel_art"}]})"},
          "none", "Hard edges, one-pixel lines and few colours."),
      .lights = keys.value<List>(
          "lights", {"a list of tables, [[lights]]", R"({"type": "array", "items": {"$ref": "#/definitions/lights"}})"},
          "a key light", "The lights. An empty list means none."),
      .materials =
          keys.value<Table>("materials",
                            {"a table of tables, [materials.NAME]",
                             R"({"type": "object", "additionalProperties": {"$ref": "#/definitions/materials"}})"},
                            "", "Materials by name."),
      .objects = keys.value<List>(
          "objects",
          {"a list of tables, [[objects]]", R"({"type": "array", "items": {"$ref": "#/definitions/objects"}})"}, "",
          "What is drawn."),
      .effects = keys.value<List>(
          "effects",
          {"a list of tables, [[effects]]", R"({"type": "array", "items": {"$ref": "#/definitions/effects"}})"}, "",
          "Shaders that are run in order over the finished picture."),
  };
}

Frame read_image(Keys& keys) {
  static constexpr std::array kSamples = {1, 4, 8};
  static constexpr std::array<std::string_view, 2> kSpaces = {"linear", "gamma"};
  constexpr double kGrey = 0xe6 / 255.0;
  Frame frame;
  frame.width = keys.integer("width", frame.width, {1, limits::kPictureSide}, "In pixels.");
  frame.height = keys.integer("height", frame.height, {1, limits::kPictureSide}, "In pixels.");
  frame.samples = keys.one_of("samples", frame.samples, kSamples, {"1, 4 or 8", R"({"enum": [1, 4, 8]})"},
                              "Coverage samples in a pixel (MSAA). Shading runs once for each pixel and triangle.");
  frame.supersample =
      keys.integer("supersample", frame.supersample, {1, 4}, "Draws this many times larger each way, then averages.");
  const PickedColor background =
      keys.color("background", {{kGrey, kGrey, kGrey}}, "An alpha below 1 gives an RGBA picture with straight alpha.");
  frame.color_space = static_cast<ColorSpace>(keys.choice(
      "color_space", kSpaces, 0, "Whether light is added to sRGB-decoded colours, or to colours as they are written."));
  frame.background = to_working_space(background.rgb, frame.color_space);
  frame.background_alpha = static_cast<float>(background.alpha);
  return frame;
}

Environment read_environment(Keys& keys, ColorSpace space) {
  const PickedColor sky = keys.color("ambient", {kDefaultAmbient}, "Light from above.");
  const PickedColor ground = keys.optional_color("ambient_ground", "`ambient`", "Light from below.").value_or(sky);
  return {to_working_space(sky.rgb, space), to_working_space(ground.rgb, space)};
}

Ink read_ink(Keys& keys, ColorSpace space) {
  Ink ink;
  ink.width = static_cast<float>(keys.number("width", ink.width, {0, limits::kInkWidth}, "In pixels."));
  const PickedColor color = keys.color("color", {}, "The lines' colour. Its alpha multiplies `opacity`.");
  ink.color = to_working_space(color.rgb, space);
  ink.opacity = static_cast<float>(
      color.alpha * keys.number("opacity", ink.opacity, {0, 1}, "How far the lines cover what is under them."));
  ink.silhouettes = keys.flag("silhouettes", ink.silhouettes, "Lines where a surface ends in front of something else.");
  ink.creases = keys.flag("creases", ink.creases, "Lines where a surface folds.");
  ink.crease_angle = static_cast<float>(
      keys.number("crease_angle", ink.crease_angle, {0, 180, true}, "The least fold that is a crease, in degrees."));
  ink.material_borders = keys.flag("material_borders", ink.material_borders, "Lines where two materials meet.");
  ink.intersections = keys.flag("intersections", ink.intersections, "Lines where one object enters another.");
  return ink;
}

}  // namespace celrast

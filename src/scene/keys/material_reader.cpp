#include "scene/keys/material_reader.h"

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "base/text.h"
#include "scene/keys/text_lists.h"
#include "shading/registry.h"

namespace celrast {
namespace {

constexpr KeyType kMapType{"a path, or false", R"({"anyOf": [{"type": "string", "minLength": 1}, {"const": false}]})"};
constexpr KeyType kRampType{"a path, or a list of [position, colour]", R"({"anyOf": [
    {"type": "string", "minLength": 1},
    {"type": "array", "minItems": 1, "items": {"type": "array", "minItems": 2, "maxItems": 2,
        "items": [{"type": "number", "minimum": 0, "maximum": 1}, {"$ref": "#/definitions/color"}]}}]})"};
constexpr KeyType kCubeMapType{"a path, or a list of six", R"({"anyOf": [
    {"type": "string", "minLength": 1},
    {"type": "array", "items": {"type": "string"}, "minItems": 6, "maxItems": 6}]})"};

/// The text of a map's key, or null for `false`, which takes a model file's map away.
const Value* map_text(Keys& keys, std::string_view name, const Value& value) {
  if (std::holds_alternative<std::string>(value.data)) {
    return &value;
  }
  if (switched_on(&value)) {
    keys.refuse(name, value, kMapType.words);
  }
  return nullptr;
}

TextureFormat texture_format(const Material& material, bool decode) {
  TextureFormat format{.decode_srgb = decode,
                       .bleed_colors = material.smooth_alpha && material.alpha_mode != AlphaMode::kOpaque};
  if (material.smooth_alpha && material.alpha_mode == AlphaMode::kMask && material.opacity > 0) {
    const double cutoff = std::ceil(double{material.alpha_cutoff} / material.opacity * Texture::kFull);
    format.coverage_cutoff = static_cast<std::uint16_t>(std::min(cutoff, Texture::kFull + 1.0));
  }
  return format;
}

std::string size_text(const Picture& picture) {
  return std::to_string(picture.width) + "x" + std::to_string(picture.height);
}

}  // namespace

std::span<const std::string_view> shading_names() {
  static const std::vector<std::string_view> names = [] {
    std::vector<std::string_view> list;
    for (const ShadingModelInfo& model : shading_models()) {
      list.push_back(model.name);
    }
    return list;
  }();
  return names;
}

std::optional<std::size_t> find_shading(std::string_view name) {
  const auto names = shading_names();
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::optional<std::size_t> MaterialReader::read_shading() {
  const std::optional<int> model = keys_.optional_choice("shading", "`\"anime\"`", shading_names(),
                                                         "The shading model, which adds keys of its own.");
  if (!keys_.has("shading")) {
    return find_shading(kDefaultShading);
  }
  return model;
}

void MaterialReader::read_placement() {
  scale_ = keys_.pair("texture_scale", scale_, "All of the material's maps are read at uv × scale + offset.");
  offset_ = keys_.pair("texture_offset", offset_, "See `texture_scale`.");
  const int filter =
      keys_.choice("texture_filter", kFilterNames, 0, "For all of the maps. Only the first uses mipmaps.");
  const int wrap = keys_.choice("texture_wrap", kWrapNames, 0, "What the maps show outside 0 to 1.");
  if (keys_.has("texture_filter")) {
    filter_ = static_cast<Filter>(filter);
  }
  if (keys_.has("texture_wrap")) {
    wrap_ = static_cast<Wrap>(wrap);
  }
}

Material MaterialReader::read_common(std::size_t model) {
  static constexpr std::array<std::string_view, 3> kAlphaModes = {"opaque", "mask", "blend"};
  Material material;
  const PickedColor tint = keys_.color("color", {{1, 1, 1}}, "The surface's colour. Its alpha is the opacity.");
  material.color = to_working_space(tint.rgb, space_);
  material.opacity = static_cast<float>(tint.alpha);
  const AlphaMode usual_mode = shading_models()[model].blended ? AlphaMode::kBlend : AlphaMode::kOpaque;
  material.alpha_mode = static_cast<AlphaMode>(
      keys_
          .optional_choice("alpha_mode", R"(`"opaque"`; `"blend"` for `glow`)", kAlphaModes,
                           "Whether alpha is ignored, cuts holes, or blends. Blended surfaces cast no shadow.")
          .value_or(static_cast<int>(usual_mode)));
  if (material.alpha_mode == AlphaMode::kOpaque && !keys_.has("alpha_mode") && tint.alpha < 1) {
    keys_.warn("color", R"(the alpha of "color" has no effect without alpha_mode = "blend")");
  }
  material.alpha_cutoff = number("alpha_cutoff", material.alpha_cutoff, {0, 2},
                                 "A mask keeps alpha at or above this, in shadows too. Above 1 it keeps nothing.");
  material.smooth_alpha =
      flag("smooth_alpha", false,
           "Gives a cut-out antialiased edges, no dark fringe, and its true coverage when it is small.");
  read_placement();
  material.texture =
      read_map(keys_, "texture", "texture", texture_format(material, decodes()), "A picture that multiplies `color`.");
  material.vertex_colors = flag("vertex_colors", true, "Whether the mesh's colours, if it has any, multiply `color`.");
  material.normal_map = data_map("normal_map", "Normals in tangent space: red along +u, green along +v.");
  material.normal_strength = number("normal_strength", 1, {-100, 100}, "Scales the normal map's tilt.");
  const std::optional<PickedColor> emission =
      keys_.optional_color("emission", "black; white with a map", "Light that the surface gives off.");
  material.emission_map = color_map("emission_map", "A picture that multiplies `emission`.");
  const double plain = material.emission_map ? 1 : 0;
  material.emission = to_working_space(emission ? emission->rgb : Double3{plain, plain, plain}, space_);
  material.render_queue = integer("render_queue", 0, {-10000, 10000},
                                  "Among blended surfaces a higher one goes on top, whatever the depth.");
  material.depth_write =
      flag("depth_write", false, "Whether a blended surface hides those of a higher queue that are behind it.");
  material.double_sided = flag("double_sided", false, "Whether back faces are drawn, with the normal reversed.");
  material.receive_shadows = flag("receive_shadows", true, "Whether shadows fall on it.");
  material.self_shadows = flag("self_shadows", !keys_.has_switched_on("face_shadow_map"),
                               "If false, only other materials and objects shadow it, and light passes N·L = 0. A "
                               "`face_shadow_map` turns it off.");
  for (const Value& pattern : read_texts(keys_, "show_through", kNamesType,
                                         "Materials of the same object, such as `\"*HAIR*\"`, that do not hide this "
                                         "one when close in front of it.")) {
    material.show_through.push_back(std::get<std::string>(pattern.data));
  }
  material.show_through_opacity = number("show_through_opacity", 0.6, {0, 1}, "How strongly it shows through them.");
  return material;
}

const Value* MaterialReader::outline_table() {
  const Value* outline = keys_.value<bool, Value::Table>(
      "outline", {"true, false or a table", R"({"anyOf": [{"type": "boolean"}, {"$ref": "#/definitions/outline"}]})"},
      "none", "A line round the surface, drawn as an inverted hull.");
  return switched_on(outline) ? outline : nullptr;
}

Outline MaterialReader::read_outline(Keys& keys) {
  static constexpr std::array<std::string_view, 3> kUnits = {"pixels", "world", "height"};
  Outline outline;
  outline.width = static_cast<float>(keys.number("width", outline.width, {.low = 0}, "In `units`."));
  outline.units = static_cast<Outline::Units>(keys.choice(
      "units", kUnits, 0, "Pixels of the finished picture, world units, or a share of the picture's height."));
  outline.min_width = static_cast<float>(
      keys.number("min_width", 0, {0, limits::kOutlineWidth},
                  "In pixels, whatever the `units`. A line much thinner than a pixel breaks into dots."));
  outline.color = to_working_space(keys.color("color", {}, "The line's colour.").rgb, space_);
  outline.width_map =
      read_map(keys, "width_map", "outline.width_map", {}, "A picture whose green multiplies the width.");
  outline.lighting_mix = static_cast<float>(
      keys.number("lighting_mix", outline.lighting_mix, {0, 1}, "How far the shaded surface multiplies the colour."));
  outline.open_edges =
      keys.flag("open_edges", outline.open_edges, "Whether the rim of an open surface is outlined too.");
  if (outline.units == Outline::Units::kPixels && outline.width > limits::kOutlineWidth) {
    keys.error("width", "an outline's \"width\" must be up to " + number_text(limits::kOutlineWidth) + " pixels");
  } else if (outline.units == Outline::Units::kHeight && outline.width > 1) {
    keys.error("width", "an outline's \"width\" must be up to 1 as a share of the picture's height; try 0.003");
  }
  return outline;
}

float MaterialReader::number(std::string_view name, double fallback, Range range, std::string_view help) {
  return static_cast<float>(keys_.number(name, fallback, range, help));
}

int MaterialReader::integer(std::string_view name, int fallback, Range range, std::string_view help) {
  return keys_.integer(name, fallback, range, help);
}

bool MaterialReader::flag(std::string_view name, bool fallback, std::string_view help) {
  return keys_.flag(name, fallback, help);
}

int MaterialReader::choice(std::string_view name, std::span<const std::string_view> options, std::string_view help) {
  return keys_.choice(name, options, 0, help);
}

Float3 MaterialReader::color(std::string_view name, Double3 fallback, std::string_view help) {
  return to_working_space(keys_.color(name, {fallback}, help).rgb, space_);
}

std::optional<Float3> MaterialReader::optional_color(std::string_view name, std::string_view help) {
  const std::optional<PickedColor> given = keys_.optional_color(name, "", help);
  return given ? std::optional(to_working_space(given->rgb, space_)) : std::nullopt;
}

Map MaterialReader::color_map(std::string_view name, std::string_view help) {
  return read_map(keys_, name, name, {decodes()}, help);
}

Map MaterialReader::data_map(std::string_view name, std::string_view help) {
  return read_map(keys_, name, name, {}, help);
}

Map MaterialReader::read_map(Keys& keys, std::string_view name, std::string_view model_key, TextureFormat format,
                             std::string_view help) {
  const Value* given = keys.value<std::string, bool>(name, kMapType, "", help);
  if (given == nullptr) {
    return place_map(model_map(model_key), format);
  }
  const Value* path = map_text(keys, name, *given);
  return place_map({path == nullptr ? nullptr : sources_.picture(*path)}, format);
}

float MaterialReader::file_number(std::string_view name, float fallback) {
  return static_cast<float>(keys_.file_number(name).value_or(fallback));
}

Map MaterialReader::file_data_map(std::string_view name) { return place_map(model_map(name), {}); }

ModelMap MaterialReader::model_map(std::string_view key) const {
  const auto found = model_maps_.find(std::string(key));
  return found == model_maps_.end() ? ModelMap() : found->second;
}

Map MaterialReader::place_map(ModelMap map, TextureFormat format) {
  if (!map.picture) {
    return {};
  }
  uv_sets_ = std::max(uv_sets_, map.placement.uv_set + 1);
  if (filter_) {
    map.placement.filter = *filter_;
    map.placement.minify = Minify::kNearest;
  }
  nearest_maps_ = nearest_maps_ || map.placement.filter == Filter::kNearest;
  for (std::size_t i = 0; i < map.placement.transform.size(); ++i) {
    float& entry = map.placement.transform[i];
    entry = static_cast<float>(entry * scale_[i / 3] + (i % 3 == 2 ? offset_[i / 3] : 0));
  }
  format.wrap_u = wrap_.value_or(map.wrap_u);
  format.wrap_v = wrap_.value_or(map.wrap_v);
  return {sources_.texture(map.picture, format), map.placement};
}

Map MaterialReader::uv_motion_mask() {
  const ModelMap mask = model_map(kUvMotionMask);
  if (!mask.picture) {
    return {};
  }
  uv_sets_ = std::max(uv_sets_, mask.placement.uv_set + 1);
  return {sources_.texture(mask.picture, {false, mask.wrap_u, mask.wrap_v}), mask.placement};
}

std::shared_ptr<const Texture> MaterialReader::clamped(const std::shared_ptr<const Picture>& picture, Wrap wrap_u) {
  return picture ? sources_.texture(picture, {decodes(), wrap_u, Wrap::kClamp}) : nullptr;
}

RampSource MaterialReader::ramp(std::string_view name, std::string_view help) {
  const Value* given = keys_.value<std::string, Value::List>(name, kRampType, "", help);
  if (given == nullptr) {
    return {};
  }
  if (std::holds_alternative<std::string>(given->data)) {
    return {.picture = clamped(sources_.picture(*given))};
  }
  return {.stops = read_stops(name, *given)};
}

std::vector<RampStop> MaterialReader::read_stops(std::string_view name, const Value& list) {
  const auto& items = std::get<Value::List>(list.data);
  std::vector<RampStop> stops;
  if (items.empty() || items.size() > limits::kRampStops) {
    keys_.refuse(name, list, "a list of 1 to " + std::to_string(limits::kRampStops) + " stops");
    return stops;
  }
  for (const Value& item : items) {
    const auto* stop = std::get_if<Value::List>(&item.data);
    if (stop == nullptr || stop->size() != 2) {
      keys_.refuse(name, item, "made of stops such as [0.5, \"#ffd0b0\"]");
      continue;
    }
    const std::optional<double> position = keys_.to_number(name, stop->front(), {0, 1});
    const std::optional<PickedColor> picked = keys_.to_color(name, stop->back());
    if (position && picked) {
      stops.push_back({static_cast<float>(*position), to_working_space(picked->rgb, space_)});
    }
  }
  std::ranges::stable_sort(stops, {}, &RampStop::position);
  return stops;
}

std::shared_ptr<const Picture> MaterialReader::built_in_or_picture(std::string_view name, const Value& text,
                                                                   std::span<const std::string_view> built_ins,
                                                                   PictureChoice& choice) {
  const auto& word = std::get<std::string>(text.data);
  if (const auto found = std::ranges::find(built_ins, word); found != built_ins.end()) {
    choice.built_in = static_cast<int>(found - built_ins.begin());
    return nullptr;
  }
  if (!built_ins.empty() && word.find_first_of("./") == std::string::npos) {
    keys_.error(name, quote(word) + " is neither a picture file nor built in" + did_you_mean(word, built_ins));
    return nullptr;
  }
  return sources_.picture(text);
}

PictureChoice MaterialReader::matcap(std::string_view name, std::span<const std::string_view> built_ins,
                                     std::string_view help) {
  PictureChoice choice;
  std::shared_ptr<const Picture> picture;
  if (const Value* given = keys_.value<std::string, bool>(name, kMapType, "", help, built_ins)) {
    const Value* text = map_text(keys_, name, *given);
    picture = text == nullptr ? nullptr : built_in_or_picture(name, *text, built_ins, choice);
  } else {
    picture = model_map(name).picture;
  }
  if (picture) {
    choice.pictures = {clamped(picture)};
  }
  return choice;
}

PictureChoice MaterialReader::cube_map(std::string_view name, std::span<const std::string_view> built_ins,
                                       std::string_view help) {
  PictureChoice choice;
  const Value* given = keys_.value<std::string, Value::List>(name, kCubeMapType, "", help, built_ins);
  if (given == nullptr) {
    return choice;
  }
  if (std::holds_alternative<std::string>(given->data)) {
    const std::shared_ptr<const Picture> picture = built_in_or_picture(name, *given, built_ins, choice);
    if (!picture) {
      return choice;
    }
    if (picture->width == 2 * picture->height) {
      choice.pictures = {clamped(picture, Wrap::kRepeat)};
    } else if (3 * picture->width == 4 * picture->height || 4 * picture->width == 3 * picture->height) {
      choice.pictures = {clamped(picture)};
    } else {
      keys_.error(name, quote(name) + " must be a cross (4:3 or 3:4) or a panorama (2:1), not " + size_text(*picture));
    }
    return choice;
  }
  const auto& faces = std::get<Value::List>(given->data);
  const auto is_text = [](const Value& face) { return std::holds_alternative<std::string>(face.data); };
  if (faces.size() != 6 || !std::ranges::all_of(faces, is_text)) {
    keys_.refuse(name, *given, "six paths, for +X, -X, +Y, -Y, +Z and -Z");
    return choice;
  }
  for (const Value& face : faces) {
    const std::shared_ptr<const Picture> picture = sources_.picture(face);
    if (picture && picture->width == picture->height) {
      choice.pictures.push_back(clamped(picture));
    } else if (picture) {
      keys_.error(
          name, "the face " + quote(std::get<std::string>(face.data)) + " must be square, not " + size_text(*picture));
    }
  }
  return choice.pictures.size() == faces.size() ? choice : PictureChoice();
}

}  // namespace celrast

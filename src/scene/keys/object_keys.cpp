#include "scene/keys/object_keys.h"

#include "assets/animation/skeleton/rotation_matrix.h"
#include "assets/cache.h"
#include "assets/model/shapes.h"
#include "base/limits.h"

namespace celrast {
namespace {

constexpr KeyType kMaterialType{"a name or a table", R"({"$ref": "#/definitions/material_use"})"};
constexpr KeyType kMaterialsType{
    "a table", R"({"type": "object", "additionalProperties": {"$ref": "#/definitions/material_use"}})"};

void read_materials(Keys& keys, ObjectKeys& object) {
  object.material = keys.value<std::string, Value::Table>("material", kMaterialType, "the file's own",
                                                          "One material in place of all of the file's.");
  object.style = keys.value<std::string, Value::Table>(
      "style", kMaterialType, "",
      "Material keys laid over each of the file's materials, whose other keys and maps stay.");
  object.styles = keys.value<Value::Table>(
      "styles", kMaterialsType, "",
      "Names of the file's materials, with `*` and `?` as wildcards, each with a style to lay over `style`.");
  object.materials = keys.value<Value::Table>("materials", kMaterialsType, "",
                                              "The file's material names, each with the material to use in its place.");
  object.auto_style = keys.flag(
      "auto_style", false,
      "Fills in what the file's materials leave out, as for a bare model file: an outline, a colour and a half tone.");
  object.outline_scale =
      keys.number("outline_scale", 1, {0, 1000},
                  "Multiplies the width of the outlines that the file's materials have, and adds none.");
  for (const Value* table : {object.styles, object.materials}) {
    if (table == nullptr) {
      continue;
    }
    for (const Member& member : std::get<Value::Table>(table->data)) {
      const auto& data = member.value.data;
      if (!std::holds_alternative<std::string>(data) && !std::holds_alternative<Value::Table>(data)) {
        keys.refuse(member.key, member.value, kMaterialType.words);
      }
    }
  }
}

Double3 read_scale(Keys& keys) {
  const Value* given = keys.value<double, Value::List>(
      "scale", {"a number or [x, y, z]", R"({"anyOf": [{"type": "number"}, {"$ref": "#/definitions/vector"}]})"}, "`1`",
      "Comes first. A scale that mirrors keeps faces outward.");
  Double3 scale{1, 1, 1};
  if (given == nullptr) {
    return scale;
  }
  scale = std::holds_alternative<double>(given->data) ? scale * keys.to_number("scale", *given).value_or(1)
                                                      : keys.to_vector("scale", *given).value_or(scale);
  if (std::ranges::count(std::array{scale.x, scale.y, scale.z}, 0.0) > 1) {
    keys.error("scale", "a \"scale\" of 0 leaves nothing to draw");
  }
  return scale;
}

/// The turn that takes the model's up to +Y and its front to +Z. Nothing if they are there already.
std::optional<Affine> read_axes(Keys& keys) {
  static constexpr std::array<std::string_view, 6> kAxes = {"+x", "-x", "+y", "-y", "+z", "-z"};
  constexpr std::array<Double3, 6> kDirections{{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}};
  const Double3 up =
      kDirections[keys.choice("up", kAxes, 2, "The model's own axis that is to point up, before any other transform.")];
  const std::optional<int> facing =
      keys.optional_choice("facing", R"(`"+z"`; `"-y"` if `up` is `"+z"`)", kAxes,
                           "The model's own axis that its front looks along, which is turned to +Z.");
  const Double3 front = facing ? kDirections[*facing] : (up.z == 0 ? Double3{0, 0, 1} : Double3{0, -up.z, 0});
  if (dot(up, front) != 0) {
    keys.error("facing", R"("facing" and "up" must be different axes)");
  }
  if (dot(up, front) != 0 || (up.y == 1 && front.z == 1)) {
    return std::nullopt;
  }
  const Double3 side = cross(up, front);
  return Affine{{side.x, up.x, front.x}, {side.y, up.y, front.y}, {side.z, up.z, front.z}, {}};
}

std::optional<Box> read_bounds(Keys& keys) {
  constexpr KeyType kCorners{
      "two corners, [[x, y, z], [x, y, z]]",
      R"({"type": "array", "items": {"$ref": "#/definitions/vector"}, "minItems": 2, "maxItems": 2})"};
  const Value* given =
      keys.value<Value::List>("bounds", kCorners, "the whole model",
                              "A box in the model's own space. A framed camera ignores the vertices outside it.");
  if (given == nullptr) {
    return std::nullopt;
  }
  const auto& corners = std::get<Value::List>(given->data);
  if (corners.size() != 2) {
    keys.refuse("bounds", *given, kCorners.words);
    return std::nullopt;
  }
  Box box;
  for (const Value& corner : corners) {
    box.add(keys.to_vector("bounds", corner).value_or(Double3()));
  }
  return box;
}

Affine read_transform(Keys& keys) {
  const std::optional<Affine> axes = read_axes(keys);
  const Double3 scale = read_scale(keys);
  const Double3 turn = keys.vector("rotation", {}, "Comes second: degrees about world X, then Y, then Z.");
  Affine transform{{scale.x, 0, 0}, {0, scale.y, 0}, {0, 0, scale.z}, {}};
  if (turn != Double3()) {
    transform = rotation_xyz(turn) * transform;
  }
  transform.origin = keys.vector("position", {}, "Comes last: where the model's origin goes.");
  return axes ? transform * *axes : transform;
}

std::optional<Attachment> read_attachment(Keys& keys) {
  constexpr KeyType kType{"{ object = N, node = NAME }", R"({"type": "object", "required": ["object", "node"],
      "properties": {"object": {"type": "integer", "minimum": 0}, "node": {"type": "string"}},
      "additionalProperties": false})"};
  const Value* table = keys.value<Value::Table>("attach", kType, "",
                                                "A node or humanoid bone of another object, counted from 0, that "
                                                "carries this one. `position` and `rotation` are then relative to it.");
  if (table == nullptr) {
    return std::nullopt;
  }
  const Value* object = table->find("object");
  const Value* node = table->find("node");
  if (object == nullptr || node == nullptr || std::get<Value::Table>(table->data).size() != 2 ||
      !std::holds_alternative<std::string>(node->data)) {
    keys.error("attach", R"("attach" takes an "object" and a "node", as in { object = 0, node = "rightHand" })");
    return std::nullopt;
  }
  const std::optional<double> index = keys.to_number("object", *object, {0, limits::kDraws});
  if (index && *index != std::floor(*index)) {
    keys.refuse("object", *object, "a whole number");
  }
  return index ? std::optional(Attachment{static_cast<std::size_t>(*index), std::get<std::string>(node->data)})
               : std::nullopt;
}

}  // namespace

Location ObjectKeys::where(std::string_view key) const {
  const Value* value = table->find(key);
  return (value != nullptr ? value : table)->location;
}

ObjectKeys read_object(Keys& keys) {
  ObjectKeys object;
  object.mesh =
      keys.value<std::string>("mesh", kPathType, "", "A model file. It is loaded once, however many objects use it.");
  object.shape = keys.optional_choice("shape", "", shape_names(), "A built-in shape, in place of `mesh`.");
  object.segments = keys.optional_integer("segments", "the shape's own", {1, limits::kSegments},
                                          "The shape's detail. Round shapes need 3 or more.")
                        .value_or(0);
  read_materials(keys, object);
  object.to_world = read_transform(keys);
  object.attach = read_attachment(keys);
  object.pose = read_pose(keys);
  object.links = read_pose_links(keys);
  object.bounds = read_bounds(keys);
  object.decals = keys.flag("decals", false,
                            "Whether a flat piece that lies exactly in a larger face is moved just in front of it.");
  object.cast_shadows = keys.flag("cast_shadows", true, "Whether it blocks light.");
  object.receive_shadows = keys.flag("receive_shadows", true, "Whether shadows fall on it.");

  if (keys.has("mesh") == keys.has("shape")) {
    keys.error("shape", keys.has("mesh") ? R"(an object has a "mesh" or a "shape", not both)"
                                         : R"(an object needs a "mesh" or a "shape")");
  }
  if (keys.has("mesh")) {
    keys.ignore("segments", "on a model file");
  }
  return object;
}

}  // namespace celrast

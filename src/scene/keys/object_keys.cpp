#include "scene/keys/object_keys.h"

#include "assets/cache.h"
#include "assets/model/shapes.h"
#include "base/limits.h"

namespace celrast {
namespace {

constexpr KeyType kMaterialType{"a name or a table", R"({"$ref": "#/definitions/material_use"})"};

void read_materials(Keys& keys, ObjectKeys& object) {
  object.material = keys.value<std::string, Value::Table>("material", kMaterialType, "the file's own",
                                                          "One material in place of all of the file's.");
  object.style = keys.value<std::string, Value::Table>(
      "style", kMaterialType, "",
      "Material keys laid over each of the file's materials, whose other keys and maps stay.");
  object.materials = keys.value<Value::Table>(
      "materials", {"a table", R"({"type": "object", "additionalProperties": {"$ref": "#/definitions/material_use"}})"},
      "", "The file's material names, each with the material to use in its place.");
  object.auto_style = keys.flag(
      "auto_style", false,
      "Fills in what the file's materials leave out, as for a bare model file: an outline, a colour and a half tone.");
  if (object.materials == nullptr) {
    return;
  }
  for (const Member& member : std::get<Value::Table>(object.materials->data)) {
    const auto& data = member.value.data;
    if (!std::holds_alternative<std::string>(data) && !std::holds_alternative<Value::Table>(data)) {
      keys.refuse(member.key, member.value, kMaterialType.words);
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

Affine read_transform(Keys& keys) {
  const Double3 scale = read_scale(keys);
  const Double3 turn = keys.vector("rotation", {}, "Comes second: degrees about world X, then Y, then Z.");
  Affine transform{{scale.x, 0, 0}, {0, scale.y, 0}, {0, 0, scale.z}, {}};
  if (turn != Double3()) {
    transform = rotation({0, 0, 1}, turn.z) * rotation({0, 1, 0}, turn.y) * rotation({1, 0, 0}, turn.x) * transform;
  }
  transform.origin = keys.vector("position", {}, "Comes last: where the model's origin goes.");
  return transform;
}

Pose read_pose(Keys& keys) {
  static constexpr std::array<std::string_view, 3> kNormals = {"auto", "smooth", "flat"};
  Pose pose;
  pose.normals = static_cast<NormalMode>(
      keys.choice("normals", kNormals, 0, "The first takes the file's, or else smooths up to a crease angle."));
  const KeyType names{"a name or a list of names",
                      R"({"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]})"};
  if (const Value* hide = keys.value<std::string, Value::List>(
          "hide", names, "", "Nodes to leave out, with their children. `*` and `?` are wildcards.")) {
    const auto* list = std::get_if<Value::List>(&hide->data);
    for (const Value& item : list == nullptr ? std::span(hide, 1) : std::span(*list)) {
      if (const auto* pattern = std::get_if<std::string>(&item.data)) {
        pose.hide.push_back(*pattern);
      } else {
        keys.refuse("hide", item, names.words);
      }
    }
  }
  if (const Value* clip = keys.value<std::string, double>(
          "animation", {"a name or an index", R"({"type": ["string", "integer"], "minimum": 0})"}, "the rest pose",
          "The clip that poses the model.")) {
    pose.animation = keys.to_name("animation", *clip);
  }
  pose.time =
      keys.number("time", 0, {.low = 0},
                  "Seconds into the clip, which is the first if none is named. Past its end the last pose holds.");
  if (const Value* weights = keys.value<Value::Table>(
          "expressions", {"a table of numbers", R"({"type": "object", "additionalProperties": {"type": "number"}})"},
          "", "VRM expressions or morph targets by name, with their weights.")) {
    for (const Member& member : std::get<Value::Table>(weights->data)) {
      pose.expressions[member.key] = keys.to_number(member.key, member.value, {-100, 100}).value_or(0);
    }
  }
  return pose;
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
  object.pose = read_pose(keys);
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

Affine rotation(const Double3& axis, double degrees) {
  const double sine = portable::sin_degrees(degrees);
  const double cosine = portable::cos_degrees(degrees);
  const auto turn = [&](const Double3& v) {
    const Double3 along = axis * dot(axis, v);
    return along + (v - along) * cosine + cross(axis, v) * sine;
  };
  return {turn({1, 0, 0}), turn({0, 1, 0}), turn({0, 0, 1}), {}};
}

}  // namespace celrast

#include "scene/keys/pose_keys.h"
#include "scene/keys/text_lists.h"

namespace celrast {
namespace {

std::span<const Member> members_of(const Value* table) {
  return table == nullptr ? std::span<const Member>() : std::get<Value::Table>(table->data);
}

void read_figure(Keys& keys, Pose& pose) {
  static constexpr std::array<std::string_view, 4> kStances = {"rest", "relaxed", "a", "t"};
  pose.stance = static_cast<Stance>(
      keys.choice("pose", kStances, 0, "Places a humanoid's arms and fingers, where no clip moves them."));
  for (const Member& member : members_of(keys.value<Value::Table>(
           "bones",
           {"a table of [x, y, z]", R"({"type": "object", "additionalProperties": {"$ref": "#/definitions/vector"}})"},
           "", "Humanoid bones or nodes, each with degrees to turn it about X, Y and Z, on top of any clip."))) {
    pose.bones[member.key] = keys.to_vector(member.key, member.value).value_or(Double3());
  }
  for (
      const Member& member : members_of(keys.value<Value::Table>(
          "bone_map",
          {"a table of names",
           R"({"type": "object", "additionalProperties": {"type": ["string", "array"], "items": {"type": "string"}}})"},
          "", "Humanoid bones, each with its node's name, for a skeleton that is not recognised."))) {
    for (const Value& name : texts_in(keys, member.key, member.value, kNamesType)) {
      pose.bone_map.emplace_back(member.key, std::get<std::string>(name.data));
    }
  }
  pose.physics = keys.flag("physics", false, "Whether a VRM avatar's hair and clothes swing on their spring bones.");
}

}  // namespace

Pose read_pose(Keys& keys) {
  static constexpr std::array<std::string_view, 3> kNormals = {"auto", "smooth", "flat"};
  Pose pose;
  pose.normals = static_cast<NormalMode>(
      keys.choice("normals", kNormals, 0, "The first takes the file's, or else smooths up to a crease angle."));
  for (const Value& pattern :
       read_texts(keys, "hide", kNamesType, "Nodes to leave out, with their children. `*` and `?` are wildcards.")) {
    pose.hide.push_back(std::get<std::string>(pattern.data));
  }
  const KeyType name_or_index{"a name or an index", R"({"type": ["string", "integer"], "minimum": 0})"};
  if (const Value* scene = keys.value<std::string, double>("scene", name_or_index, "the file's default",
                                                           "Which of a glTF file's scenes to draw.")) {
    pose.scene = keys.to_name("scene", *scene);
  }
  if (const Value* variant = keys.value<std::string, double>("variant", name_or_index, "",
                                                             "Which of a glTF file's material variants to wear.")) {
    pose.variant = keys.to_name("variant", *variant);
  }
  if (const Value* clip = keys.value<std::string, double>("animation", name_or_index, "the rest pose",
                                                          "The clip that poses the model.")) {
    pose.animation = keys.to_name("animation", *clip);
  }
  pose.time =
      keys.number("time", 0, {.low = 0},
                  "Seconds into the clip, which is the first if none is named. Past its end the last pose holds.");
  for (const Member& member : members_of(keys.value<Value::Table>(
           "expressions", {"a table of numbers", R"({"type": "object", "additionalProperties": {"type": "number"}})"},
           "", "VRM expressions or morph targets by name, with their weights."))) {
    pose.expressions[member.key] = keys.to_number(member.key, member.value, {-100, 100}).value_or(0);
  }
  read_figure(keys, pose);
  return pose;
}

PoseLinks read_pose_links(Keys& keys) {
  PoseLinks links;
  const KeyType paths{"a path or a list of paths", kNamesType.schema};
  links.animation_files = read_texts(keys, "animation_file", paths,
                                     "Files of clips to play on the model. The first clip plays if none is named.");
  const KeyType target{R"("camera" or [x, y, z])",
                       R"({"anyOf": [{"const": "camera"}, {"$ref": "#/definitions/vector"}]})"};
  if (const Value* given = keys.value<std::string, Value::List>(
          "look_at", target, "", "What a humanoid looks at: with its eyes if they can move, or else with its head.")) {
    if (const auto* word = std::get_if<std::string>(&given->data); word == nullptr) {
      links.look_at = keys.to_vector("look_at", *given);
    } else if (*word == "camera") {
      links.looks_at_camera = true;
    } else {
      keys.refuse("look_at", *given, target.words);
    }
  }
  return links;
}

}  // namespace celrast

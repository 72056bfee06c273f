#include "assets/formats/vrm/read_avatar.h"

#include "assets/animation/names.h"
#include "assets/formats/gltf/container/document.h"
#include "assets/formats/vrm/node_constraints.h"
#include "assets/formats/vrm/spring_bones.h"

namespace celrast::vrm {
namespace {

void add_human_bone(Model& model, std::string_view name, std::optional<std::size_t> node) {
  HumanNodes& bones = model.avatar.bones;
  if (const std::optional<HumanBone> which = find_human_bone(name);
      which && node && std::ranges::find(bones, node) == bones.end()) {
    bones[*which] = node;
  }
}

void read_human_bones(Model& model, const Extensions& file) {
  for (const char* extension : {"VRMC_vrm", "VRMC_vrm_animation"}) {
    const Field bones = file[extension]["humanoid"]["humanBones"];
    for (const auto& [name, entry] : bones.members()) {
      add_human_bone(model, std::string(name), file.node(entry["node"]));
    }
  }
  for (const Field& entry : file["VRM"]["humanoid"]["humanBones"].items()) {
    // Version 1.0 renamed the thumb's first two bones.
    std::string name = entry["bone"].text();
    if (name.ends_with("ThumbProximal")) {
      name.replace(name.find("Proximal"), std::string::npos, "Metacarpal");
    } else if (name.ends_with("ThumbIntermediate")) {
      name.replace(name.find("Intermediate"), std::string::npos, "Proximal");
    }
    add_human_bone(model, name, file.node(entry["node"]));
  }
}

std::optional<GazeRanges> read_gaze(const Extensions& file) {
  const Field current = file["VRMC_vrm"]["lookAt"];
  const Field legacy = file["VRM"]["firstPerson"];
  if (!current && !legacy) {
    return std::nullopt;
  }
  GazeRanges gaze;
  gaze.by_expression =
      current ? current["type"].text() == "expression" : legacy["lookAtTypeName"].text() == "BlendShape";
  gaze.offset =
      current ? read_vector(current["offsetFromHeadBone"]) : read_legacy_vector(legacy["firstPersonBoneOffset"]);
  const auto range = [&](const std::string& name) {
    const Field input = current ? current["rangeMap" + name]["inputMaxValue"] : legacy["lookAt" + name]["xRange"];
    const Field output = current ? current["rangeMap" + name]["outputScale"] : legacy["lookAt" + name]["yRange"];
    return GazeRanges::Range{input.number(90, 0, 180), output.number(gaze.by_expression ? 1 : 10, -180, 180)};
  };
  gaze.inner = range("HorizontalInner");
  gaze.outer = range("HorizontalOuter");
  gaze.down = range("VerticalDown");
  gaze.up = range("VerticalUp");
  return gaze;
}

/// An avatar whose eyes move by bone answers to the gaze expressions even if its file lists none.
void add_gaze_expressions(Model& model) {
  for (const std::string name : {"lookUp", "lookDown", "lookLeft", "lookRight"}) {
    if (expression_named(model, name) == nullptr) {
      model.expressions.push_back({.name = name, .is_vrm = true, .group = Expression::kGaze});
    }
  }
}

void read_animated_face(Model& model, const Extensions& file) {
  const Field animation = file["VRMC_vrm_animation"];
  for (const char* kind : {"preset", "custom"}) {
    const Field expressions = animation["expressions"][kind];
    for (const auto& [name, entry] : expressions.members()) {
      if (const std::optional<std::size_t> node = file.node(entry["node"])) {
        model.avatar.expression_nodes.emplace_back(name, *node);
        model.info.expressions.emplace_back(name);
      }
    }
  }
  model.avatar.gaze_node = file.node(animation["lookAt"]["node"]);
}

}  // namespace

void read_avatar(Model& model, const gltf::Document& document, std::span<const std::size_t> places) {
  const Extensions file{document.gltf, places};
  read_human_bones(model, file);
  model.avatar.gaze = read_gaze(file);
  if (model.avatar.gaze && !model.avatar.gaze->by_expression && model.avatar.bones[bone::kEye]) {
    add_gaze_expressions(model);
  }
  read_node_constraints(model, file);
  read_spring_bones(model, file);
  read_animated_face(model, file);
}

}  // namespace celrast::vrm

// Clips from other files, and the humanoid that they go through.
#include "characters/figure.h"

namespace celrast::test {
namespace {

/// In the order of Figure's bones: the trunk, and then one side, in which {0} is "Left", {1} is "l" and {2} is "L".
struct Naming {
  std::string rig;
  std::array<std::string, 11> names;
};

void rename(Figure& figure, const Naming& naming) {
  for (std::size_t i = 0; i < 17; ++i) {
    const bool right = i >= 11;
    figure.bones[i].name = fmt::format(fmt::runtime(naming.names[right ? i - 6 : i]), right ? "Right" : "Left",
                                       right ? "r" : "l", right ? "R" : "L");
  }
}

const std::vector<Naming> kNamings = {
    {"Mixamo",
     {"mixamorig:Hips", "mixamorig:Spine", "mixamorig:Spine1", "mixamorig:Neck", "mixamorig:Head", "mixamorig:{0}Arm",
      "mixamorig:{0}ForeArm", "mixamorig:{0}Hand", "mixamorig:{0}UpLeg", "mixamorig:{0}Leg", "mixamorig:{0}Foot"}},
    {"Unreal",
     {"pelvis", "spine_01", "spine_02", "neck_01", "head", "upperarm_{1}", "lowerarm_{1}", "hand_{1}", "thigh_{1}",
      "calf_{1}", "foot_{1}"}},
    {"Rigify",
     {"DEF-spine", "DEF-spine.001", "DEF-spine.002", "DEF-neck", "DEF-head", "DEF-upper_arm.{2}", "DEF-forearm.{2}",
      "DEF-hand.{2}", "DEF-thigh.{2}", "DEF-shin.{2}", "DEF-foot.{2}"}},
    {"KayKit",
     {"hips", "spine", "chest", "neck", "head", "upperarm.{1}", "lowerarm.{1}", "hand.{1}", "upperleg.{1}",
      "lowerleg.{1}", "foot.{1}"}},
    {"VRoid",
     {"J_Bip_C_Hips", "J_Bip_C_Spine", "J_Bip_C_Chest", "J_Bip_C_Neck", "J_Bip_C_Head", "J_Bip_{2}_UpperArm",
      "J_Bip_{2}_LowerArm", "J_Bip_{2}_Hand", "J_Bip_{2}_UpperLeg", "J_Bip_{2}_LowerLeg", "J_Bip_{2}_Foot"}},
    {"Biovision",
     {"Hips", "Chest", "Chest2", "Neck", "Head", "{0}Shoulder", "{0}Elbow", "{0}Wrist", "{0}Hip", "{0}Knee",
      "{0}Ankle"}},
    {"Poser",
     {"hip", "abdomen", "chest", "neck", "head", "{1}Shldr", "{1}ForeArm", "{1}Hand", "{1}Thigh", "{1}Shin",
      "{1}Foot"}}};
const Naming kUnknownNaming{"", {"a", "b", "c", "d", "e", "f{2}", "g{2}", "h{2}", "i{2}", "j{2}", "k{2}"}};

/// The chest turns 90° to the left. The left arm goes straight up, its forearm bends forward, and the right arm is
/// level. The hips go to (0.5, 0.8, 0.25) times their height.
void act(Figure& figure) {
  figure.animate("chest", about('y', 90));
  figure.animate("leftUpperArm", about('z', 90));
  figure.animate("leftLowerArm", about('y', -90));
  figure.animate("rightUpperArm", Turn::Identity());
  figure.move("hips", Double3{0.5, 0.8, 0.25} * figure.size);
}

void check_act(const Posed& posed, Figure& figure) {
  const auto at = [&](const std::string& bone) { return posed.at(figure[bone].name) * (1 / figure.size); };
  CHECK(at("hips") == Near(0.5, 0.8, 0.25));
  CHECK(at("leftLowerArm") == Near(0.5, 1.5, 0.05));
  CHECK(at("leftHand") == Near(0.8, 1.5, 0.05));
  CHECK(at("rightHand") == Near(0.5, 1.2, 1.05));
  CHECK(at("leftFoot") == Near(0.6, -0.1, 0.25));
}

TEST_CASE("retargeting: a VRM animation gives one pose, whatever the bones' axes and the avatar's size") {
  Figure source;
  source.size = 0.9;
  source.twist_axes(10);
  act(source);
  Figure target = solid_figure(GENERATE(0.5, 2.0));
  target.twist_axes(GENERATE(3, 100));
  check_act(Posed(model_of("a.vrm", target.vrm()), playing(model_of("a.vrma", source.vrma()))), target);
}

TEST_CASE("retargeting: each naming is recognised, as source and as target, in an A-pose too") {
  const std::size_t which = GENERATE(range(std::size_t{0}, kNamings.size()));
  CAPTURE(kNamings[which].rig);
  Figure source;
  source.size = 100;
  source.twist_axes(20);
  source.lower_arms(GENERATE(0, 40));
  rename(source, kNamings[which]);
  act(source);
  Figure target = solid_figure(1.5);
  target.twist_axes(70);
  target.lower_arms(50);
  rename(target, kNamings[(which + 1) % kNamings.size()]);
  const auto file = model_of("clip.glb", source.glb());
  REQUIRE(file->info.humanoid.size() == 17);
  for (const auto& [bone, node] : file->info.humanoid) {
    CHECK(node == source[bone].name);
  }
  check_act(Posed(model_of("a.glb", target.glb()), playing(file)), target);
}

TEST_CASE("retargeting: a bone that the target lacks still turns what is above it") {
  Figure source;
  act(source);
  Figure target = solid_figure();
  target["chest"].human.clear();
  target["chest"].name = "padding";
  const Posed posed(model_of("a.vrm", target.vrm()), playing(model_of("a.vrma", source.vrma())));
  CHECK(posed.at("rightHand") - posed.at("rightUpperArm") == Near(0, 0, 0.6));
  CHECK(posed["head"].z == Near(1, 0, 0));
}

TEST_CASE("retargeting: a foot under an IK control follows its leg") {
  Figure source;
  source.animate("leftUpperLeg", about('x', -90));
  Figure target = solid_figure();
  target["leftFoot"].parent = -1;
  target["leftFoot"].offset = {0.1, 0.1, 0};
  const Posed posed(model_of("a.glb", target.glb()), playing(model_of("a.vrma", source.vrma())));
  CHECK(posed.at("leftFoot") == Near(0.1, 1, 0.9));
}

TEST_CASE("retargeting: a source with Z up, and a VRM 0.x target, which faces the other way") {
  Figure source;
  act(source);
  source["hips"].parent = source.add("root", "", {});
  source["root"].rest = about('x', 90);
  Figure target = solid_figure();
  std::vector<std::string> bones;
  for (Figure::Bone& bone : target.bones) {
    bone.offset.x = -bone.offset.x;
    bones.push_back(fmt::format("{{'bone': '{}', 'node': {}}}", bone.human, bones.size()));
  }
  const std::string legacy = fmt::format("'VRM': {{'humanoid': {{'humanBones': [{}]}}}}", fmt::join(bones, ", "));
  check_act(Posed(model_of("a.vrm", target.glb(legacy)), playing(model_of("clip.glb", source.glb()))), target);
}

TEST_CASE("retargeting: equal skeletons match by name, with the bones that no humanoid has") {
  Figure figure = solid_figure();
  figure.twist_axes(5);
  figure.add("tail", "hips", {0, 0, -0.1});
  figure.add("tip", "tail", {0, 0, -0.5});
  const auto target = model_of("a.glb", figure.glb());
  figure.animate("tail", about('x', 90));
  for (Figure::Bone& bone : figure.bones) {
    bone.name = "rig:" + bone.name;
  }
  CHECK(Posed(target, playing(model_of("clip.glb", figure.glb()))).at("tip") == Near(0, 1.5, -0.1));
}

TEST_CASE("retargeting: creatures of other sizes match by name") {
  Figure source;
  rename(source, kUnknownNaming);
  source.twist_axes(8);
  act(source);
  Figure target = solid_figure(3);
  rename(target, kUnknownNaming);
  check_act(Posed(model_of("a.glb", target.glb()), playing(model_of("clip.glb", source.glb()))), target);
}

TEST_CASE("retargeting: bone_map names the bones of an unknown rig") {
  Figure source;
  act(source);
  Figure target = solid_figure();
  rename(target, kUnknownNaming);
  const auto model = model_of("a.glb", target.glb());
  Pose pose = playing(model_of("clip.vrma", source.vrma()));
  CHECK(model->info.humanoid.empty());
  CHECK_THROWS_WITH(Posed(model, pose), has_text("no humanoid was found in") && has_text("bone_map"));
  for (std::size_t i = 0; i < 17; ++i) {
    pose.bone_map.emplace_back(target.bones[i].human, target.bones[i].name);
  }
  check_act(Posed(model, pose), target);
  pose.bone_map.emplace_back("leftHnd", "hL");
  CHECK_THROWS_WITH(Posed(model, pose), has_text("did you mean \"leftHand\""));
}

TEST_CASE("humanoid: an animal on four legs is none") {
  Figure figure = solid_figure();
  figure["spine"].rest = about('x', 90);
  CHECK(model_of("a.glb", figure.glb())->info.humanoid.empty());
}

TEST_CASE("humanoid: Rigify's spine runs from the hips to the head, and its controls are passed over") {
  Figure figure = solid_figure();
  rename(figure, kNamings[2]);
  figure["neck"].name = "DEF-spine.003";
  figure["head"].name = "DEF-spine.004";
  figure.add("DEF-spine.005", "head", {0, 0.05, 0});
  figure.add("DEF-spine.006", "DEF-spine.005", {0, 0.05, 0});
  figure.add("DEF-upper_arm.L.001", "leftUpperArm", {0.1, 0, 0});
  figure.add("ORG-hand.L", "", {});
  const auto listed = model_of("a.glb", figure.glb())->info.humanoid;
  const std::map<std::string, std::string> found(listed.begin(), listed.end());
  CHECK(found.at("upperChest") == "DEF-spine.003");
  CHECK(found.at("neck") == "DEF-spine.004");
  CHECK(found.at("head") == "DEF-spine.006");
  CHECK(found.at("leftUpperArm") == "DEF-upper_arm.L");
  CHECK(found.at("leftHand") == "DEF-hand.L");
}

TEST_CASE("clips: those of files come first, under names that differ") {
  Figure figure = solid_figure();
  act(figure);
  const auto model = model_of("hero.glb", figure.glb());
  const Pose pose{.animation_files = {model_of("Run.glb", figure.glb()), model_of("Act.glb", figure.glb())}};
  std::vector<std::string> names;
  std::ranges::transform(list_clips(*model, pose), std::back_inserter(names), &ClipInfo::name);
  CHECK(names == std::vector<std::string>{"Run", "Act", "hero/Act"});
  CHECK(find_clip(*model, pose, "2").name == "hero/Act");
  CHECK_THROWS_WITH(find_clip(*model, pose, "run"), has_text("did you mean \"Run\""));
}

}  // namespace
}  // namespace celrast::test

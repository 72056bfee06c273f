// Stances, turned bones, gaze, expressions and node constraints.
#include "characters/figure.h"

namespace celrast::test {
namespace {

TEST_CASE("stances: t and a, from any rest pose") {
  Figure figure = solid_figure();
  figure.twist_axes(30);
  figure.lower_arms(GENERATE(0, 35));
  const auto model = model_of("a.glb", figure.glb());
  CHECK(Posed(model, {.stance = Stance::kT}).at("rightHand") == Near(-0.8, 1.4, 0));
  const double reach = 0.6 * std::sqrt(0.5);
  CHECK(Posed(model, {.stance = Stance::kA}).at("leftHand") == Near(0.2 + reach, 1.4 - reach, 0));
}

TEST_CASE("stances: relaxed arms hang down, a little bent, and clear of a wide skirt") {
  Figure figure = solid_figure();
  const double skirt = GENERATE(0.1, 0.45);
  figure.add_box("skirt", "hips", {0, -0.05, 0}, {skirt, 0.05, 0.02});
  const Posed posed(model_of("a.vrm", figure.vrm()), {.stance = Stance::kRelaxed});
  const Double3 hand = posed.at("leftHand");
  CHECK(hand.y < 1);
  CHECK(hand.x > skirt + 0.02);
  CHECK(hand.x < std::max(skirt, 0.2) + 0.15);
  CHECK(hand.z > posed.at("leftLowerArm").z + 0.03);
  CHECK(posed.at("rightHand") == Near(-hand.x, hand.y, hand.z));
}

TEST_CASE("stances: a clip keeps the bones that it moves, and the stance has the others") {
  Figure source;
  source.animate("leftUpperArm", about('z', 90));
  Pose pose = playing(model_of("a.vrma", source.vrma()));
  pose.stance = Stance::kA;
  const Posed posed(model_of("a.vrm", solid_figure().vrm()), pose);
  CHECK(posed.at("leftHand") == Near(0.2, 2, 0));
  CHECK(posed.at("rightHand").y == Approx(1.4 - 0.6 * std::sqrt(0.5)));
}

TEST_CASE("bones: a turn is about the figure's axes, on top of the clip") {
  Figure figure = solid_figure();
  figure.twist_axes(GENERATE(0, 60));
  figure.animate("chest", about('y', 90));
  const auto model = model_of("a.glb", figure.glb());
  const Pose pose{
      .animation = "Act", .time = 1, .bones = {{"leftLowerArm", {0, 0, 90}}, {"leftUpperLeg", {-90, 90, 0}}}};
  CHECK(Posed(model, pose).at("leftHand") == Near(0, 1.7, -0.5));
  CHECK(Posed(model, pose).at("leftFoot") == Near(1, 1, 0));
  CHECK_THROWS_WITH(Posed(model, {.bones = {{"haed", {}}}}), has_text("did you mean \"head\""));
}

/// An avatar with a box for each eye. Its inner, outer, down and up ranges take 40° to 10°, 20°, 8° and 4°.
std::shared_ptr<const Model> avatar_with_eyes() {
  Figure figure = solid_figure();
  for (const auto& [side, x] : {std::pair<std::string, double>("left", 0.03), {"right", -0.03}}) {
    figure.add(side + "Eye", "head", {x, 0.1, 0});
    figure.add_box(side + "Ball", side + "Eye", {}, {0.01, 0.01, 0.01});
  }
  return model_of("a.vrm", figure.vrm(R"(, 'lookAt': {'type': 'bone', 'offsetFromHeadBone': [0, 0.1, 0],
      'rangeMapHorizontalInner': {'inputMaxValue': 40, 'outputScale': 10},
      'rangeMapHorizontalOuter': {'inputMaxValue': 40, 'outputScale': 20},
      'rangeMapVerticalDown': {'inputMaxValue': 40, 'outputScale': 8},
      'rangeMapVerticalUp': {'inputMaxValue': 40, 'outputScale': 4}})"));
}

Double3 sight(double left, double down) { return turned(about('y', left) * about('x', down), {0, 0, 1}); }

TEST_CASE("gaze: the eyes turn through their ranges, for a point, a clip or an expression") {
  Pose pose;
  SECTION("a point") { pose.look_at = Double3{0, 1.6, 0} + sight(20, -30) * 2; }
  SECTION("a clip") {
    Figure source;
    const int node = source.add("gaze", "", {});
    source.animate("gaze", about('y', 20) * about('x', -30));
    pose = playing(model_of("a.vrma", source.vrma(fmt::format(", 'lookAt': {{'node': {}}}", node))));
  }
  SECTION("expressions") { pose.expressions = {{"lookLeft", 0.5}, {"lookUp", 0.75}}; }
  const Posed posed(avatar_with_eyes(), pose);
  CHECK(posed["leftEye"].z == Near(sight(10, -3), 1e-5));
  CHECK(posed["rightEye"].z == Near(sight(5, -3), 1e-5));
  CHECK(posed["head"].z == Near(0, 0, 1));
}

TEST_CASE("gaze: a figure whose eyes cannot move turns its head, as far as a neck goes") {
  const auto model = model_of("a.glb", solid_figure().glb());
  CHECK(Posed(model, {.look_at = Double3{0, 1.5, 0} + sight(-50, 0)})["head"].z == Near(sight(-50, 0), 1e-5));
  CHECK(Posed(model, {.look_at = Double3{0, 1.5, 0} + sight(150, 0)})["head"].z == Near(sight(70, 0), 1e-5));
}

/// How far the three morph targets of an avatar are on: "happy" has the first, "blink" the second, "lookLeft" the
/// third.
Double3 morph_weights(const Pose& pose, const std::string& happy = "", const std::string& blink = "") {
  Figure figure;
  const int node = figure.add("face", "", {}, ", 'mesh': 0");
  std::vector<std::string> targets;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<float> moves(24);
    moves[axis] = 1;
    targets.push_back("{'POSITION': " + figure.file.floats(moves, 3) + "}");
  }
  figure.file.primitive = fmt::format(", 'targets': [{}]", fmt::join(targets, ", "));
  const auto bind = [&](int index) {
    return fmt::format("'morphTargetBinds': [{{'node': {}, 'index': {}}}]", node, index);
  };
  const std::string keys = ", 'expressions': {'preset': {'happy': {" + bind(0) + happy + "}, 'blink': {" + bind(1) +
                           blink + "}, 'lookLeft': {" + bind(2) +
                           "}}}, 'lookAt': {'type': 'expression', 'rangeMapHorizontalOuter': {'inputMaxValue': 60}}";
  return Loaded(model_of("a.vrm", figure.vrm(keys)), pose).corner(0) + Double3{1, 1, 1};
}

TEST_CASE("expressions: VRM's weights are clamped, and a bare morph target's are not") {
  CHECK(morph_weights({.expressions = {{"happy", 3}, {"blink", -1}, {"2", 1.5}}}) == Near(1, 0, 1.5));
}

TEST_CASE("expressions: overrides block or weaken") {
  const Pose pose{.expressions = {{"happy", 0.25}, {"blink", 0.8}}};
  CHECK(morph_weights(pose) == Near(0.25, 0.8, 0));
  CHECK(morph_weights(pose, ", 'overrideBlink': 'block'") == Near(0.25, 0, 0));
  CHECK(morph_weights(pose, ", 'overrideBlink': 'blend'") == Near(0.25, 0.6, 0));
  CHECK(morph_weights(pose, ", 'overrideMouth': 'block'") == Near(0.25, 0.8, 0));
  CHECK(morph_weights(pose, ", 'overrideBlink': 'block', 'isBinary': true") == Near(0, 0.8, 0));
  CHECK(morph_weights(pose, ", 'overrideBlink': 'blend'", ", 'isBinary': true") == Near(0.25, 0, 0));
  CHECK(morph_weights(pose, "", ", 'overrideBlink': 'block'") == Near(0.25, 0.8, 0));
}

TEST_CASE("expressions: gaze drives them on an avatar that has no eye bones") {
  Pose pose{.look_at = Double3{0, 1.5, 0} + sight(30, 0)};
  CHECK(morph_weights(pose) == Near(0, 0, 0.5));
  pose.expressions = {{"happy", 0.5}};
  CHECK(morph_weights(pose, ", 'overrideLookAt': 'blend'") == Near(0.5, 0, 0.25));
}

TEST_CASE("expressions: a VRM animation plays them, unless the scene gives a weight") {
  Figure source;
  const int node = source.add("weight", "", {});
  source.move("weight", {2, 0, 0});
  const std::string keys = fmt::format(
      ", 'expressions': {{'preset': {{'happy': {{'node': {0}}}, 'blink': {{'node': {0}}}, 'sad': {{'node': {0}}}}}}}",
      node);
  Pose pose = playing(model_of("a.vrma", source.vrma(keys)), 0.2);
  CHECK(morph_weights(pose) == Near(0.4, 0.4, 0));
  pose.time = 1;
  pose.expressions = {{"blink", 0.1}};
  CHECK(morph_weights(pose) == Near(1, 0.1, 0));
}

std::string constraint(const std::string& kind, int source, const std::string& more = "") {
  return fmt::format(", 'extensions': {{'VRMC_node_constraint': {{'constraint': {{'{}': {{'source': {}{}}}}}}}}}", kind,
                     source, more);
}

TEST_CASE("constraints: roll takes the twist and leaves the swing") {
  Figure figure = solid_figure();
  figure["leftHand"].axes = about('y', 70);
  figure.add("twist", "leftLowerArm", {0.1, 0, 0},
             constraint("roll", figure.index("leftHand"), ", 'rollAxis': 'X', 'weight': 0.5"));
  figure.animate("leftHand", about('z', 35) * about('x', 80));
  const Posed posed(model_of("a.vrm", figure.vrm()), {.animation = "Act", .time = 1});
  CHECK(posed["twist"].x == Near(1, 0, 0));
  CHECK(posed["twist"].y == Near(turned(about('x', 40), {0, 1, 0}), 1e-5));
}

TEST_CASE("constraints: aim points an axis at the source, under a turned parent") {
  Figure figure = solid_figure();
  figure.add("sleeve", "chest", {0.2, 0.2, 0},
             constraint("aim", figure.index("leftLowerArm"), ", 'aimAxis': 'NegativeY'"));
  figure.animate("chest", about('y', 90));
  figure.animate("leftUpperArm", about('z', -30));
  const Posed posed(model_of("a.vrm", figure.vrm()), {.animation = "Act", .time = 1});
  CHECK(-posed["sleeve"].y == Near(0, -0.5, -std::sqrt(0.75)));
  CHECK(posed["sleeve"].z == Near(1, 0, 0));
}

TEST_CASE("constraints: rotation copies in the nodes' own axes, sources first") {
  Figure figure = solid_figure();
  const int second = figure.add("second", "", {});
  const int first = figure.add("first", "", {}, constraint("rotation", figure.index("head")));
  figure.bones[second].more = constraint("rotation", first, ", 'weight': 0.5");
  figure["first"].axes = about('x', 90);
  figure.animate("head", about('y', 60));
  const Posed posed(model_of("a.vrm", figure.vrm()), {.animation = "Act", .time = 1});
  CHECK(posed["first"].x == Near(0.5, std::sqrt(0.75), 0));
  CHECK(posed["second"].z == Near(sight(30, 0), 1e-5));
}

TEST_CASE("constraints: a cycle is refused by its nodes' names") {
  Figure figure = solid_figure();
  const int first = figure.add("a", "", {});
  const int second = figure.add("b", "", {1, 0, 0});
  const std::string kind = GENERATE("rotation", "aim");
  figure.bones[first].more = constraint(kind, second, ", 'aimAxis': 'PositiveX'");
  figure.bones[second].more = constraint(kind, first, ", 'aimAxis': 'PositiveX'");
  CHECK_THROWS_WITH(model_of("a.vrm", figure.vrm()),
                    has_text("a.vrm: the node constraints depend on each other in a cycle: \"a\" -> \"b\" -> \"a\""));
}

}  // namespace
}  // namespace celrast::test

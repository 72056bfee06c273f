#include "characters/figure.h"

namespace celrast::test {
namespace {

const std::string kArmHierarchy =
    "HIERARCHY\nROOT base\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation\n"
    "JOINT upper part\n{\nOFFSET 1 0 0\nCHANNELS 3 Xrotation Yrotation Zrotation\nEnd Site\n{\nOFFSET 2 0 0\n}\n}\n}\n";
const std::string kArmMotion = "MOTION\nFrames: 2\nFrame Time: 0.5\n0 0 0 0 0 0 0 0 0\n1 2 3 90 90 0 90 90 0\n";

Double3 arm_tip(const std::string& text, double time) {
  return Posed(model_of("arm.bvh", text), {.animation = "arm", .time = time}).at("upper part_End");
}

TEST_CASE("bvh: turns are about the joint's moving axes, in the order of its channels") {
  std::string text = kArmHierarchy + kArmMotion;
  SECTION("as Biovision wrote it") {}
  SECTION("with a byte-order mark, CRLF, lower case and braces on the line") {
    std::string changed = "\xEF\xBB\xBF";
    for (std::size_t i = 0; i < text.size(); ++i) {
      changed += text[i] != '\n' ? std::string(1, text[i]) : text[i + 1] == '{' ? " " : "\r\n";
    }
    text = changed.replace(3, 9, "hierarchy");
  }
  SECTION("in UTF-16, with keywords in other cases and old Mac line ends") {
    text.replace(text.find("MOTION\nFrames"), 13, "Motion\nFRAMES").replace(text.find("End Site"), 8, "END SITE");
    std::string wide = "\xFE\xFF";
    for (const char letter : text.replace(text.find("Zrotation"), 9, "zROTATION")) {
      wide += {'\0', letter == '\n' ? '\r' : letter};
    }
    text = wide;
  }
  // Z then X takes the base's X to +Y and its Y to +Z. X then Y takes the upper part's X to the base's Y.
  CHECK(arm_tip(text, 0.5) - arm_tip(text, 0) == Near(1 - 3, 2 + 1, 3 + 2));
  CHECK(model_of("arm.BVH", text)->info.animations.at(0).duration == 0.5);
}

TEST_CASE("bvh: a capture drives an avatar from where it stands, at the avatar's size") {
  // The capture's actor has hips 90 cm high and arms that hang down at rest, and starts 3 m from the origin.
  const auto capture = AssetCache().model(source_path("tests/characters/files/step.bvh"));
  const auto avatar = model_of("a.vrm", solid_figure().vrm());
  const Posed start(avatar, playing(capture, 0));
  CHECK(start.at("hips") == Near(0, 1, 0));
  CHECK(start.at("leftHand") == Near(0.2, 0.8, 0));
  const Posed end(avatar, playing(capture, 1));
  CHECK(end.at("hips") == Near(0, 1, 0.5));
  CHECK(end.at("leftHand") == Near(0.2, 1.4, 1.1));
  CHECK(end.at("rightFoot") == Near(-0.1, 0.55, 0.95));
}

TEST_CASE("bvh: a broken file is refused, with its line") {
  const std::string head = kArmHierarchy + "MOTION\nFrames: 2\nFrame Time: 0.5\n0 0 0 0 0 0 0 0 0\n";
  std::string deep = "HIERARCHY\nROOT a\n{\n";
  for (int i = 0; i < 300; ++i) {
    deep += "JOINT a {\n";
  }
  const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
      {head, "the file ends after 1 of its 2 frames"},
      {head + "1 2 3\n", "a.bvh:20: the frame has fewer numbers than the skeleton's 9 channels"},
      {head + "1 2 3 4 5 6 7 8 9 10\n", "a.bvh:20: the frame has more numbers"},
      {head + "1 2 3 4 nan 6 7 8 9\n", "a.bvh:20: expected a finite number, not \"nan\""},
      {kArmHierarchy, "expected MOTION, but the file ends"},
      {kArmHierarchy + "MOTION\nFrames: 0\nFrame Time: 0.5\n", "the clip has no frames"},
      {kArmHierarchy + "MOTION\nFrames: 2\nFrame Time: 0\n", "a.bvh:18: the frame time must be above 0"},
      {kArmHierarchy + "MOTION\nFrames: 999999999\nFrame Time: 1\n", "ends after 0 of its 999999999 frames"},
      {"HIERARCHY\nROOT a\n{\nCHANNELS 1 Wrotation\n", "a.bvh:4: expected a channel such as"},
      {deep, "joints nest deeper than the limit"},
  }));
  CHECK_THROWS_WITH(model_of("a.bvh", text), has_text(message));
}

}  // namespace
}  // namespace celrast::test

// FBX: takes, curves, skins and blend shapes.
#include "base/limits.h"
#include "celrast/error.h"
#include "fbx_file.h"

namespace celrast::test {
namespace {

/// One triangle, whose node is animated by the take "Go".
struct FbxMovingFile : FbxFile {
  explicit FbxMovingFile(double stop, FbxRecords properties = {})
      : owner(node("a", std::move(properties))), mesh(triangle(owner)), layer(take("Go", 0, stop)) {}

  Loaded at(double time, FbxSyntax syntax = FbxSyntax::kBinary32) const {
    return load({.animation = "Go", .time = time}, syntax);
  }
  /// The node's x.
  double x_at(double time, FbxSyntax syntax = FbxSyntax::kBinary32) const { return at(time, syntax).corner(1).x; }
  void slide(FbxRecords curve) { animate(layer, owner, "Lcl Translation", "X", std::move(curve)); }

  int owner;
  int mesh;
  int layer;
};

Approx baked(double value) { return Approx(value).margin(2e-3); }

}  // namespace

TEST_CASE("FBX keys are constant, linear or cubic") {
  FbxMovingFile file(3);
  SECTION("constant") {
    file.slide(FbxFile::keys({0, 1, 2}, {1, 2, 4}, 0x2));
    CHECK(file.x_at(0.999) == 1);
    CHECK(file.x_at(1) == 2);
  }
  SECTION("constant, taking the next value") {
    file.slide(FbxFile::keys({0, 1, 2}, {1, 2, 4}, 0x102));
    CHECK(file.x_at(1) == 2);
    CHECK(file.x_at(1.001) == 4);
  }
  SECTION("linear, and held at the ends") {
    file.slide(FbxFile::keys({1, 2}, {2, 4}));
    CHECK(file.x_at(0.5) == 2);
    CHECK(file.x_at(1.25) == 2.5);
    CHECK(file.x_at(2.5) == 4);
  }
  SECTION("cubic with given slopes, which follows t cubed") {
    file.slide(FbxFile::keys({0, 2}, {0, 8}, 0x408, {0, 12, 0, 0}));
    CHECK(file.x_at(1.3, GENERATE(FbxSyntax::kText, FbxSyntax::kBinary32)) == baked(1.3 * 1.3 * 1.3));
  }
  SECTION("cubic with weights") {
    // The Bézier curve through (0, 0), (1, 0), (1, 1) and (1, 1) is at (7/8, 1/2) half way.
    file.slide(FbxFile::keys({0, 1}, {0, 1}, 0x3000408, {0, 0, std::bit_cast<float>(9999), 0}));
    CHECK(file.x_at(0.875) == baked(0.5));
  }
  SECTION("automatic and TCB slopes, which follow t squared") {
    file.slide(FbxFile::keys({0, 1, 2, 3}, {0, 1, 4, 9}, GENERATE(0x2108, 0x208)));
    CHECK(file.x_at(1.3) == baked(1.3 * 1.3));
  }
  SECTION("clamped slopes do not overshoot") {
    file.slide(FbxFile::keys({0, 1, 2, 3}, {0, 5, 5, 0}, GENERATE(0x3108, 0x6108)));
    CHECK(file.x_at(1.5) == 5);
  }
}

TEST_CASE("FBX curves go on past their keys") {
  const auto [type, cycles, before, after] = GENERATE(table<std::string, int, double, double>({{"C", -1, 0, 4},
                                                                                               {"R", -1, 3, 1},
                                                                                               {"R", 0, 0, 4},
                                                                                               {"M", -1, 3, 1},
                                                                                               {"K", -1, -5, 9},
                                                                                               {"A", -1, -5, 9},
                                                                                               {"A", 1, -4, 8}}));
  FbxRecords curve = FbxFile::keys({2, 3}, {0, 4});
  for (const char* side : {"Pre-Extrapolation", "Post-Extrapolation"}) {
    curve.push_back({side, {}, {{"Type", {type}}, {"Repetition", {cycles}}}});
  }
  FbxMovingFile file(5);
  file.slide(curve);
  CHECK(file.x_at(0.75) == baked(before));
  CHECK(file.x_at(4.25) == baked(after));
}

TEST_CASE("FBX turns by Euler angles about a pivot, however far") {
  FbxMovingFile file(1, {property("RotationPivot", {3.0, 0.0, 0.0})});
  file.animate(file.layer, file.owner, "Lcl Rotation", "Z", FbxFile::keys({0, 1}, {0, 720}));
  const double time = GENERATE(0.125, 0.31, 0.77);
  const double angle = time * 4 * std::acos(-1.0);
  CHECK(file.at(time).corner(0) == Near({3 - 2 * std::cos(angle), -2 * std::sin(angle), 0}, 2e-3));
}

TEST_CASE("every FBX take that moves something is a clip, from its own start") {
  FbxMovingFile file(1);
  file.slide(FbxFile::keys({0, 1}, {0, 1}));
  file.take("Empty", 0, 1);
  file.animate(file.take("Pose", 0, 0.04), file.owner, "Lcl Translation", "X", FbxFile::keys({0}, {1}));
  file.animate(file.take("Late", 10, 12), file.owner, "Lcl Translation", "X", FbxFile::keys({0, 20}, {0, 20}));
  file.animate(file.take("Unstated", 0, 0), file.owner, "Lcl Translation", "X", FbxFile::keys({4, 7}, {1, 4}));
  file.animate(file.take("Broken", 0, 1), file.owner, "Lcl Translation", "X", FbxFile::keys({1, 0}, {0, 1}));
  const Loaded loaded = file.load({.animation = "Late", .time = 0.5});
  REQUIRE(loaded.info.animations.size() == 5);
  CHECK(loaded.info.animations[4].name == "Pose");
  CHECK(loaded.info.animations[1].duration == 2);
  CHECK(loaded.info.animations[2].duration == 3);
  CHECK(loaded.corner(1).x == 10.5);
  CHECK(file.load({.animation = "Unstated", .time = 1}).corner(1).x == baked(2));
  // The others played, so this one was not decoded with them.
  CHECK_THROWS_WITH(file.load({.animation = "Broken"}), has_text("has times that run backwards"));
}

TEST_CASE("FBX layers add or override") {
  const auto [mode, mute, expected] = GENERATE(table<int, int, double>({{0, 0, 6}, {1, 0, 5}, {0, 1, 4}}));
  FbxMovingFile file(1);
  file.slide(FbxFile::keys({0, 1}, {0, 8}));
  const int upper =
      file.connect(file.add("AnimationLayer", "", "",
                            {property("BlendMode", {mode}), property("Weight", {25.0}), property("Mute", {mute})}),
                   file.last_take);
  file.animate(upper, file.owner, "Lcl Translation", "X", FbxFile::keys({0}, {8}));
  CHECK(file.x_at(0.5) == expected);
}

TEST_CASE("an FBX layer may compose its rotation with those below") {
  FbxMovingFile file(1);
  file.animate(file.layer, file.owner, "Lcl Rotation", "X", FbxFile::keys({0}, {90}));
  const int upper = file.connect(file.add("AnimationLayer", "", "", {property("Weight", {50.0})}), file.last_take);
  file.animate(upper, file.owner, "Lcl Rotation", "Z", FbxFile::keys({0}, {60}));
  // 30 degrees about Z come first. Adding the angles would have put them last.
  CHECK(file.at(0).corner(0) == Near(std::sqrt(0.75), 0, 0.5));
}

TEST_CASE("FBX animates visibility, and a parent's scale that a child does not inherit") {
  FbxMovingFile file(2);
  file.triangle(
      file.node("child", {property("InheritType", {2}), property("Lcl Rotation", {0.0, 0.0, 90.0})}, file.owner));
  file.animate(file.layer, file.owner, "Lcl Scaling", "X", FbxFile::keys({0, 1}, {1, 5}));
  file.animate(file.layer, file.owner, "Visibility", "Visibility", FbxFile::keys({0, 1}, {1, 0}, 0x2));
  CHECK(file.at(0.6).corner(0, 0) == Near(3.4, 0, 0));
  CHECK(file.at(0.6).corner(1, 1) == Near({-1, 0, 0}, 2e-3));
  CHECK(file.at(1).posed.instances.empty());
}

TEST_CASE("an FBX node inherits the animated scales of its own ancestors alone") {
  // Each node's curve has keys at other times, and the branches have nodes at the same depths.
  FbxMovingFile file(4);
  const auto scaled = [&](int node, double seconds, float scale) {
    file.animate(file.layer, node, "Lcl Scaling", "X", FbxFile::keys({0, seconds}, {1, scale}));
    return node;
  };
  scaled(file.owner, 1, 2);
  for (const auto& [seconds, scale] : {std::pair(2.0, 3.0F), std::pair(4.0, 9.0F)}) {
    const int branch = scaled(file.node("branch", {}, file.owner), seconds, scale);
    file.triangle(file.node("leaf", {property("Lcl Rotation", {0.0, 0.0, 90.0})}, file.node("twig", {}, branch)));
  }
  // In the default inherit mode, the ancestors' scales apply along the leaf's own axes. A scale is resampled to a
  // share of its largest component, so the error grows with the square of a stretch.
  CHECK(file.at(0.5).corner(0, 1) == Near({0, 1.5 * 1.5, 0}, 5e-3));
  CHECK(file.at(0.5).corner(0, 2) == Near({0, 1.5 * 2, 0}, 5e-3));
  CHECK(file.at(3).corner(0, 1) == Near({0, 2 * 3, 0}, 5e-3));
  CHECK(file.at(3).corner(0, 2) == Near({0, 2 * 7, 0}, 14 * 14 * 5e-4));
}

TEST_CASE("an FBX curve with more keys than the limit is refused before it is unpacked") {
  FbxMovingFile file(1);
  // Enough bytes to hold the keys that are claimed below, at deflate's best ratio.
  file.slide({{"KeyTime", {Longs(50'000)}}});
  std::string bytes = file.bytes(FbxSyntax::kBinary64Deflated);
  bytes.replace(bytes.find("KeyTimel") + 8, 4, little_endian(limits::kClipKeys + 1, 4));
  CHECK_THROWS_WITH(load_text("a.fbx", bytes, {.animation = "Go"}), has_text("past the limit of 50000000 keys"));
}

TEST_CASE("an FBX skin follows its bones, and leaves other vertices with their node") {
  FbxMovingFile file(1, {property("Lcl Translation", {0.0, 0.0, 7.0}), property("GeometricScaling", {2.0, 2.0, 2.0})});
  const int skin = file.connect(file.add("Deformer", "", "Skin"), file.mesh);
  const auto bind = [&](int bone, const Ints& points, const Doubles& weights, double x) {
    const int cluster = file.add("Deformer", "", "Cluster", {},
                                 {{"Indexes", {points}},
                                  {"Weights", {weights}},
                                  {"Transform", {Doubles{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, 0, 7, 1}}}});
    file.connect(bone, file.connect(cluster, skin));
  };
  const int root = file.node("root");
  const int tip = file.node("tip", {property("Lcl Translation", {1.0, 0.0, 0.0})}, root);
  bind(root, {1}, {0.1}, 0);
  bind(tip, {0, 1}, {1, 0.3}, 1);
  file.animate(file.layer, tip, "Lcl Rotation", "Z", FbxFile::keys({0, 1}, {0, 90}));
  CHECK(file.load().corner(0) == Near(2, 0, 7));
  const Loaded bent = file.at(1);
  CHECK(bent.corner(0) == Near(1, 1, 7));
  CHECK(bent.corner(1) == Near(-0.75, -0.25, 7));  // A quarter of (0, 2) and three quarters of (-1, -1).
  CHECK(bent.corner(2) == Near(0, 0, 9));
}

TEST_CASE("an FBX blend shape passes through its in-betweens") {
  FbxMovingFile file(1);
  const int channel = file.connect(file.add("Deformer", "face.smile", "BlendShapeChannel", {},
                                            {{"DeformPercent", {10.0}}, {"FullWeights", {Doubles{20, 100}}}}),
                                   file.connect(file.add("Deformer", "face", "BlendShape"), file.mesh));
  for (const Doubles& move : {Doubles{0, 4, 0}, Doubles{0, 0, 8}}) {
    file.connect(file.add("Geometry", "", "Shape", {}, {{"Indexes", {Ints{0}}}, {"Vertices", {move}}}), channel);
  }
  file.animate(file.layer, channel, "DeformPercent", "DeformPercent", FbxFile::keys({0, 1}, {-20, 140}));
  CHECK(file.load().info.expressions == std::vector<std::string>{"smile"});
  CHECK(file.load().corner(0) == Near(1, 2, 0));
  CHECK(file.load({.expressions{{"smile", 0.5}}}).corner(0) == Near(1, 2, 4));
  CHECK(file.at(0).corner(0) == Near(1, -4, 0));
  CHECK(file.at(0.25).corner(0) == Near(1, 4, 0));
  CHECK(file.at(1).corner(0) == Near(1, -2, 12));
}

TEST_CASE("a blend shape from Blender has a weight for each vertex") {
  FbxMovingFile file(1);
  const int channel =
      file.connect(file.add("Deformer", "key", "BlendShapeChannel", {}, {{"FullWeights", {Doubles{25, 100}}}}),
                   file.connect(file.add("Deformer", "", "BlendShape"), file.mesh));
  file.connect(
      file.add("Geometry", "", "Shape", {}, {{"Indexes", {Ints{0, 1}}}, {"Vertices", {Doubles{0, 0, 4, 0, 0, 4}}}}),
      channel);
  const Loaded loaded = file.load({.expressions{{"key", 1}}});
  CHECK(loaded.corner(0) == Near(1, 0, 1));
  CHECK(loaded.corner(1) == Near(0, 1, 4));
}

TEST_CASE("an FBX with a skeleton and no mesh animates another model") {
  FbxFile clip;
  const int arm = clip.node("arm");
  // The clip goes by the file's name, with or without a take that is only a pose.
  if (GENERATE(false, true)) {
    clip.animate(clip.take("Bind", 0, 1.0 / 24), arm, "Lcl Rotation", "Z", FbxFile::keys({0}, {0}));
  }
  clip.animate(clip.take("mixamo.com", 0, 1), arm, "Lcl Rotation", "Z", FbxFile::keys({0, 1}, {0, 90}));
  FbxFile character;
  character.triangle(character.node("arm"));
  const ModelFolder folder;
  Pose pose{.animation = "Wave", .time = 1};
  pose.animation_files = {AssetCache().model(folder.write("Wave.fbx", clip.bytes(FbxSyntax::kBinary32)))};
  CHECK(character.load(pose).corner(0) == Near(0, 1, 0));
}

}  // namespace celrast::test

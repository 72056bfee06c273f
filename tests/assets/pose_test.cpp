// Animation, skins, morph targets and VRM.
#include "assets/gltf_file.h"

namespace celrast::test {
namespace {

const float kHalfRoot = std::sqrt(0.5F);

/// Adds a clip "Move" of one channel, with keys at 1 and 3 seconds.
void animate(GltfFile& file, int node, const std::string& path, const std::string& interpolation,
             const std::vector<float>& values, std::size_t width) {
  const std::string times = file.floats({1, 3}, 1);
  file.add("animations", "{'name': 'Move', 'samplers': [{'input': " + times +
                             ", 'output': " + file.floats(values, width) + ", 'interpolation': '" + interpolation +
                             "'}], 'channels': [{'sampler': 0, 'target': {'node': " + std::to_string(node) +
                             ", 'path': '" + path + "'}}, {'sampler': 0, 'target': {'path': 'pointer'}}]}");
}

Pose at(double time) { return {.animation = "Move", .time = time}; }

/// Two targets, which move the triangle's first corner by 1 along Z and by 1 along -X.
void add_targets(GltfFile& file) {
  file.primitive += ", 'targets': [{'POSITION': " + file.floats({0, 0, 1, 0, 0, 0, 0, 0, 0}, 3) + "}";
  file.primitive += ", {'POSITION': " + file.floats({-1, 0, 0, 0, 0, 0, 0, 0, 0}, 3) + "}]";
}

TEST_CASE("animation: step, linear and cubic keys, held beyond their ends") {
  GltfFile file;
  SECTION("step") {
    animate(file, 0, "translation", "STEP", {1, 0, 0, 5, 0, 0}, 3);
    CHECK(file.load(at(2.9)).corner(0) == Near(1, 0, 0));
    CHECK(file.load(at(3)).corner(0) == Near(5, 0, 0));
  }
  SECTION("linear") {
    animate(file, 0, "scale", "LINEAR", {1, 1, 1, 5, 1, 1}, 3);
    CHECK(file.load(at(0)).corner(1) == Near(1, 0, 0));
    CHECK(file.load(at(1.5)).corner(1) == Near(2, 0, 0));
    CHECK(file.load(at(99)).corner(1) == Near(5, 0, 0));
  }
  SECTION("cubic") {
    // x = t^3, with its slopes 3 and 27.
    animate(file, 0, "translation", "CUBICSPLINE", {99, 0, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 99, 0, 0}, 3);
    CHECK(file.load(at(1.5)).corner(0) == Near(3.375, 0, 0));
    CHECK(file.load(at(3)).corner(0) == Near(27, 0, 0));
  }
  SECTION("a turn is steady and takes the short way") {
    animate(file, 0, "rotation", "LINEAR", {0, 0, 0, 1, 0, 0, -kHalfRoot, -kHalfRoot}, 4);
    CHECK(file.load(at(1 + 2.0 / 3)).corner(1) == Near(std::sqrt(0.75), 0.5, 0));
  }
}

TEST_CASE("animation: clips are found by name or number") {
  GltfFile file;
  animate(file, 0, "translation", "LINEAR", {1, 0, 0, 5, 0, 0}, 3);
  const Loaded model = file.load();
  CHECK(model.corner(0) == Near(0, 0, 0));
  CHECK(find_clip(*model.model, {}, "0").name == "Move");
  CHECK(find_clip(*model.model, {}, "Move").duration == 3);
  CHECK_THROWS_WITH(find_clip(*model.model, {}, "move"), has_text("did you mean \"Move\""));
  CHECK_THROWS_WITH(find_clip(*model.model, {}, "1"), has_text("a.glb has no animation \"1\""));
  animate(file, 0, "translation", "LINEAR", {1, 0, 0}, 3);
  CHECK_THROWS_WITH(file.load(), has_text("animations[1] needs 6 numbers"));
}

TEST_CASE("a skin moves vertices by their joints, and not by their own node") {
  GltfFile file;
  file.nodes = "{'mesh': 0, 'skin': 0, 'translation': [9, 9, 9]}, {'children': [2]}, {'translation': [1, 0, 0]}";
  const auto last_joint = static_cast<std::uint8_t>(GENERATE(1, 2));
  file.attributes +=
      ", 'JOINTS_0': " + file.accessor<std::uint8_t>({0, 0, 0, 7, last_joint, 0, 0, 0, 0, 1, 0, 0}, 5121, 4);
  file.attributes += ", 'WEIGHTS_0': " + file.floats({1, 0, 0, 0, 1, 0, 0, 0, 2, 2, 0, 0}, 4);
  const std::string binds = file.floats({1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0,  0, 0, 1,  //
                                         1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1},
                                        16);
  file.add("skins", "{'joints': [1, 2], 'inverseBindMatrices': " + binds + "}");
  animate(file, 2, "rotation", "LINEAR", {0, 0, 0, 1, kHalfRoot, 0, 0, kHalfRoot}, 4);
  if (last_joint == 2) {
    CHECK_THROWS_WITH(file.load(), has_text("uses joint 2, which skins[0] lacks"));
    return;
  }
  const Loaded rest = file.load();
  CHECK(rest.corner(2) == Near(0, 1, 0));
  CHECK(Loaded(rest.model).posed.instances[0].mesh == rest.posed.instances[0].mesh);
  const Loaded bent = file.load(at(3));
  CHECK(bent.corner(1) == Near(1, 0, 0));
  CHECK(bent.corner(2) == Near(0, 0.5, 0.5));
  CHECK(bent.at_corner(&Mesh::normals, 1) == Near(0, -1, 0));
  CHECK(bent.mesh().parts[0].bounds.high == Near(1, 0.5, 0.5));
}

TEST_CASE("morph targets follow the mesh's weights, a clip, or their names") {
  GltfFile file;
  add_targets(file);
  file.mesh = ", 'weights': [0.5, 0], 'extras': {'targetNames': ['Puff']}";
  animate(file, 0, "weights", "LINEAR", {0, 0, 1, 4}, 1);
  CHECK(file.load().corner(0) == Near(0, 0, 0.5));
  const Loaded moved = file.load(at(2));
  CHECK(moved.corner(0) == Near(-2, 0, 0.5));
  CHECK(moved.at_corner(&Mesh::normals, 0) == Near(normalize(moved.area(0)), 1e-6));
  CHECK(file.load({.expressions = {{"puff", 0.25}, {"1", 1}}}).corner(0) == Near(-1, 0, 0.75));
  CHECK_THROWS_WITH(file.load({.expressions = {{"Pff", 1}}}), has_text("did you mean \"Puff\""));
}

TEST_CASE("VRM 1.0: MToon and expressions") {
  GltfFile file;
  file.primitive = ", 'material': 0";
  add_targets(file);
  file.texture(tga({1, 2, 3, 4}));
  file.add("materials",
           "{'extensions': {'KHR_materials_unlit': {}, 'VRMC_materials_mtoon': {'shadeColorFactor': [0.21404114, 0, 0],"
           " 'shadeMultiplyTexture': {'index': 0}, 'shadingShiftFactor': -7, 'renderQueueOffsetNumber': 2,"
           " 'outlineWidthMode': 'screenCoordinates', 'outlineWidthFactor': 0.01, 'outlineColorFactor': [0, 0, 1]}}}");
  file.top =
      ", 'extensions': {'VRMC_vrm': {'expressions': {'preset': {'happy': {"
      " 'morphTargetBinds': [{'node': 0, 'index': 1, 'weight': 0.5}, {'node': 0, 'index': 9}, {'node': 9, 'index': 0}],"
      " 'materialColorBinds': [{'material': 0, 'type': 'outlineColor', 'targetValue': [0.42808228, 0, 1, 1]}],"
      " 'textureTransformBinds': [{'material': 0, 'offset': [0.5, 0.25]}]}},"
      " 'custom': {'wink': {'isBinary': true, 'morphTargetBinds': [{'node': 0, 'index': 0, 'weight': 1}]}}}}}";
  const Loaded model = file.load({.expressions = {{"joy", 0.5}, {"wink", 0.6}}});
  CHECK(model.info.format == "VRM 1.0");
  CHECK(model.corner(0) == Near(-0.25, 0, 1));
  CHECK(model.key<std::string>("shading") == "mtoon");
  CHECK(model.color("shade_color") == Near(0.5, 0, 0));
  CHECK(model.key<double>("shading_shift") == -1);
  CHECK(model.key<double>("render_queue") == 2);
  CHECK(model.key<std::string>("outline.units") == "height");
  CHECK(model.key<double>("outline.width") == 0.01);
  CHECK(model.color("outline.color") == Near(0.5, 0, 1));
  CHECK(model.map("shade_texture").placement.transform == std::array<float, 6>{1, 0, 0.25, 0, 1, -0.125});
}

TEST_CASE("VRM 0.x: turned to the front, with its Unity material converted") {
  GltfFile file;
  file.primitive = ", 'material': 0";
  add_targets(file);
  file.texture(tga({1, 2, 3, 4}));
  file.add("materials", "{'name': 'Hair'}");
  file.top =
      ", 'extensions': {'VRM': {'materialProperties': [{'shader': 'VRM/MToon', 'renderQueue': 3005,"
      " 'floatProperties': {'_ShadeShift': -0.5, '_ShadeToony': 0.8, '_IndirectLightIntensity': 0.25, '_BlendMode': 2,"
      "  '_CullMode': 0, '_OutlineWidthMode': 1, '_OutlineWidth': 0.5, '_OutlineColorMode': 0},"
      " 'vectorProperties': {'_Color': [0.5, 0.25, 1, 1], '_MainTex': [0.25, 0.5, 2, 3]},"
      " 'textureProperties': {'_MainTex': 0, '_OutlineWidthTexture': 0}}],"
      " 'blendShapeMaster': {'blendShapeGroups': [{'name': 'Smile', 'presetName': 'joy',"
      "  'binds': [{'mesh': 0, 'index': 0, 'weight': 50}, {'mesh': -1, 'index': -1}],"
      "  'materialValues': [{'materialName': 'Hair', 'propertyName': '_RimColor', 'targetValue': [0, 0.5, 0, 1]}]}]}}}";
  const Loaded model = file.load({.expressions = {{GENERATE("Smile", "joy", "happy"), 1}}});
  CHECK(model.corner(0) == Near(0, 0, -0.5));
  CHECK(model.corner(1) == Near(-1, 0, 0));
  CHECK(model.color() == Near(0.5, 0.25, 1));
  CHECK(model.color("rim_color") == Near(0, 0.5, 0));
  // Light starts at -0.5 and is full at -0.2.
  CHECK(model.key<double>("shading_toony") == Approx(0.85));
  CHECK(model.key<double>("shading_shift") == Approx(0.35));
  CHECK(model.key<double>("gi_equalization") == 0.75);
  CHECK(model.key<double>("render_queue") == 5);
  CHECK(model.key<bool>("legacy_lighting"));
  CHECK(model.key<bool>("double_sided"));
  CHECK(model.key<double>("outline.width") == Approx(0.005));
  CHECK(model.key<double>("outline.lighting_mix") == 0);
  CHECK(model.map().placement.transform == std::array<float, 6>{2, 0, 0.25, 0, 3, 0.5});
  CHECK(model.map().picture->rgba8[1] == 2);
  CHECK(model.map("outline.width_map").picture->rgba8[1] == 3);
}

}  // namespace
}  // namespace celrast::test

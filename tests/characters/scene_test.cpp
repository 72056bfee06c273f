// Characters in scenes: attachments, framing, styles.
#include "characters/figure.h"
#include "scene/scenes.h"

namespace celrast::test {
namespace {

/// A point's place in the picture, from -1 to 1 over its height.
Float2 seen_at(const Camera& camera, const Double3& point) {
  const Double3 offset = point - camera.position;
  const double scale = camera.half_height * (camera.orthographic ? 1 : dot(offset, camera.forward));
  return {static_cast<float>(dot(offset, camera.right) / scale), static_cast<float>(dot(offset, camera.up) / scale)};
}

const std::string kFromTheFront = "[image]\nwidth = 100\nheight = 100\n[camera]\nazimuth = 0\nelevation = 0\n";

TEST_CASE("attach: a prop follows its bone, in the figure's axes and the scene's units") {
  Scenes scenes;
  Figure figure = solid_figure();
  figure.twist_axes(40);
  figure.animate("leftUpperArm", about('z', 90));
  scenes.write("a.glb", figure.glb());
  const std::string scene = kFromTheFront +
                            "[[objects]]\nshape = 'cube'\nposition = [3, 0, 0]\nscale = 0.1\n"
                            "attach = { object = 1, node = 'leftHand' }\n"
                            "[[objects]]\nmesh = 'a.glb'\nposition = [10, 0, 0]\n";
  CHECK(scenes.load(scene).frame.draws[0].to_world.origin == Near(13.8, 1.4, 0));
  const Frame first = scenes.load(scene, {.shot = {.time = 0}}).frame;
  const Frame last = scenes.load(scene, {.shot = {.time = 1}}).frame;
  CHECK(last.draws[0].to_world.origin == Near(10.2, 5, 0));
  // One camera holds the prop all along its swing.
  CHECK(first.camera.position == last.camera.position);
  CHECK(std::abs(seen_at(first.camera, {13.8, 1.4, 0}).x) < 1);
  CHECK(std::abs(seen_at(first.camera, {10.2, 5, 0}).y) < 1);
}

TEST_CASE("attach: wrong keys are refused") {
  Scenes scenes;
  scenes.write("a.glb", solid_figure().glb());
  const auto refusal = [&](const std::string& attach) {
    return scenes.refusal("[[objects]]\nmesh = 'a.glb'\nattach = " + attach);
  };
  CHECK_THAT(refusal("{ object = 0, node = 'head' }"), has_text("scene.toml:3") && has_text("goes in a circle"));
  CHECK_THAT(refusal("{ object = 1, node = 'head' }"), has_text("there is no object 1"));
  CHECK_THAT(refusal("{ object = 0, node = 'lefthand' }"), has_text("did you mean \"leftHand\""));
  CHECK_THAT(refusal("{ object = 0 }"), has_text("takes an \"object\" and a \"node\""));
}

TEST_CASE("frame: a face fills the picture, whatever the figure's size, head and hair") {
  Scenes scenes;
  const double size = GENERATE(0.01, 30.0);
  const double head = GENERATE(0.1, 0.4);
  Figure figure;
  figure.size = size;
  figure.add_box("skull", "head", {0, head, 0}, {head, head, head});
  if (GENERATE(false, true)) {
    figure.add_box("braid", "head", {0, -0.5, -head}, {0.02, 0.7, 0.02});
  }
  scenes.write("a.glb", figure.glb());
  const Camera camera = scenes.load(kFromTheFront + "frame = 'face'\n[[objects]]\nmesh = 'a.glb'\n").frame.camera;
  CHECK(seen_at(camera, Double3{0, 1.5 + 2 * head, 0} * size).y == Approx(0.85).margin(0.1));
  CHECK(seen_at(camera, Double3{0, 1.5, 0} * size).y == Approx(-0.65).margin(0.15));
}

TEST_CASE("frame: a face may lose its tall ears, but not the top of a long head") {
  Scenes scenes;
  const auto top_of = [&](double depth) {
    Figure figure;
    figure.add_box("skull", "head", {0, 0.1, 0}, {0.07, 0.1, 0.07});
    figure.add_box("top", "head", {0, 0.3, 0}, {0.07, 0.1, depth});
    scenes.write(std::to_string(depth) + ".glb", figure.glb());
    const std::string object = "[[objects]]\nmesh = '" + std::to_string(depth) + ".glb'\n";
    return seen_at(scenes.load(kFromTheFront + "frame = 'face'\n" + object).frame.camera, {0, 1.9, 0}).y;
  };
  CHECK(top_of(0.07) == Approx(0.88).margin(0.05));
  CHECK(top_of(0.01) > 1);
}

TEST_CASE("frame: a bust, a body and a node leave the rest of the scene out") {
  Scenes scenes;
  Figure figure = solid_figure();
  figure.add_box("shoe", "leftFoot", {0, -0.05, 0}, {0.05, 0.05, 0.01});
  figure.move("hips", {20, 1, 0});
  scenes.write("a.glb", figure.glb());
  const auto scene = [](const std::string& part) {
    return kFromTheFront + "projection = 'orthographic'\nframe = '" + part +
           "'\n[[objects]]\nshape = 'plane'\nscale = 50\n[[objects]]\nmesh = 'a.glb'\n";
  };
  const auto camera = [&](const std::string& part) {
    return scenes.load(scene(part), {.shot = {.time = 1}}).frame.camera;
  };
  CHECK(seen_at(camera("body"), {20, 1.72, 0}).y == Approx(0.9).margin(0.01));
  CHECK(seen_at(camera("body"), {20, 0, 0}).y == Approx(-0.9).margin(0.01));
  CHECK(seen_at(camera("bust"), {20, 1.72, 0}).y == Approx(0.88).margin(0.05));
  CHECK(std::abs(seen_at(camera("bust"), {20, 1.25, 0}).y) < 1);
  CHECK(seen_at(camera("bust"), {20, 0.9, 0}).y < -1);
  CHECK(seen_at(camera("leftFoot"), {20.15, 0.1, 0}).x == Approx(0.88).margin(0.01));
  // Over a series the body's whole way is in view.
  const Camera whole = scenes.load(scene("body"), {.shot = {.frames = 4}}).frame.camera;
  CHECK(std::abs(seen_at(whole, {20, 1, 0}).x) < 1);
  CHECK(std::abs(seen_at(whole, {0, 1, 0}).x) < 1);
  CHECK_THAT(scenes.refusal(scene("fcae")), has_text("did you mean \"face\""));
  CHECK_THAT(scenes.refusal(scene("rightFoot")), has_text("carries nothing to frame"));
  CHECK_THAT(scenes.refusal("camera.frame = 'face'\n[[objects]]\nshape = 'cube'"),
             has_text("there is no face to frame"));
}

TEST_CASE("look_at: a figure that is turned in the scene faces the camera") {
  Scenes scenes;
  scenes.write("a.glb", solid_figure().glb());
  const Frame frame = scenes
                          .load(
                              "camera = { position = [5, 1.5, 5], target = [0, 1.5, 0] }\n"
                              "[[objects]]\nmesh = 'a.glb'\nrotation = [0, 90, 0]\nlook_at = 'camera'")
                          .frame;
  CHECK(to_double(frame.draws[0].head_forward) == Near(std::sqrt(0.5), 0, std::sqrt(0.5)));
  CHECK(normalize(frame.draws[0].to_world.z) == Near(std::sqrt(0.5), 0, std::sqrt(0.5)));
}

TEST_CASE("animation files: the command line's go to the objects that they fit") {
  Scenes scenes;
  Figure source;
  source.move("hips", {0, 1, 2});
  const std::string clip = scenes.write("step.vrma", source.vrma()).string();
  const std::string still = scenes.write("a.vrm", solid_figure().vrm()).string();
  const std::string scene = "[[objects]]\nshape = 'plane'\n[[objects]]\nmesh = 'a.vrm'\n";
  SceneRequest request{.shot = {.time = 0.5}};
  request.animation_files = {clip};
  CHECK(scenes.load(scene, request).frame.draws[1].to_world.origin == Near(0, 1.6, 1));
  CHECK(scenes.load(scene + "animation_file = 'step.vrma'\ntime = 1").frame.draws[1].to_world.origin ==
        Near(0, 1.6, 2));
  CHECK_THAT(scenes.refusal("[[objects]]\nshape = 'plane'", request), has_text("do not fit"));
  CHECK_THAT(scenes.refusal("[[objects]]\nmesh = 'step.vrma'"),
             has_text("nothing to draw") && has_text("--animation-file"));
  request.animation_files = {still};
  CHECK_THAT(scenes.refusal(scene, request), has_text("a.vrm: the file has no animation"));
}

TEST_CASE("styles: they lie over the materials that match, in order, and keep their maps") {
  Scenes scenes;
  scenes.write_two_triangles();
  const LoadedScene loaded = scenes.load(
      "[image]\ncolor_space = 'gamma'\n[[objects]]\nmesh = 'two.obj'\nstyle = { color = [0, 0, 1], render_queue = 3 }\n"
      "styles.'p*' = { color = [0, 1, 0], normal_strength = 2 }\nstyles.'*t?d' = { normal_strength = 5 }\nstyles.hair "
      "= {}");
  const Material& red = *loaded.frame.draws[0].material;
  const Material& painted = *loaded.frame.draws[1].material;
  CHECK(red.color == Float3{0, 0, 1});
  CHECK(red.normal_strength == 1);
  CHECK(painted.color == Float3{0, 1, 0});
  CHECK(painted.normal_strength == 5);
  CHECK(painted.render_queue == 3);
  CHECK(painted.texture);
  REQUIRE(loaded.warnings.size() == 1);
  CHECK_THAT(loaded.warnings[0], has_text("no material of two.obj matches \"hair\""));
}

TEST_CASE("outline_scale: it widens the file's outlines, and no others") {
  Scenes scenes;
  GltfFile file;
  const bool outlined = GENERATE(true, false);
  file.primitive = ", 'material': 0";
  file.add("materials", outlined ? "{'extensions': {'VRMC_materials_mtoon': {'outlineWidthMode': 'worldCoordinates', "
                                   "'outlineWidthFactor': 0.25}}}"
                                 : "{}");
  scenes.write("a.glb", file.glb());
  const auto width = [&](const std::string& keys) {
    return scenes.load("[[objects]]\nmesh = 'a.glb'\nauto_style = true\n" + keys)
        .frame.draws[0]
        .material->outline.value()
        .width;
  };
  CHECK(width("outline_scale = 3") == (outlined ? 0.75F : width("")));
}

}  // namespace
}  // namespace celrast::test

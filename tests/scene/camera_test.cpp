// Cameras, checked by projecting every vertex.
#include <cmath>
#include <numbers>
#include <random>

#include "assets/model/shapes.h"
#include "scene/scenes.h"

namespace celrast::test {
namespace {

const std::string kCube = "[[objects]]\nshape = 'cube'\n";

/// The pixels (x and y) and depths (z) that the vertices span.
Box projected(const Frame& frame) {
  const Camera& camera = frame.camera;
  Box box;
  for (const Draw& draw : frame.draws) {
    for (const Float4& position : draw.mesh->positions) {
      const Double3 p = draw.to_world.point(to_double(xyz(position))) - camera.position;
      const double depth = dot(p, camera.forward);
      const double scale = frame.height / (2 * camera.half_height * (camera.orthographic ? 1 : depth));
      box.add(Double3{frame.width / 2.0 + dot(p, camera.right) * scale, frame.height / 2.0 - dot(p, camera.up) * scale,
                      depth});
    }
  }
  return box;
}

double least_margin(const Box& box, const Frame& frame) {
  return std::min({box.low.x, box.low.y, frame.width - box.high.x, frame.height - box.high.y});
}

void check_sane(const Camera& camera) {
  CHECK(std::isfinite(length(camera.position) + camera.half_height + camera.near + camera.far));
  CHECK((camera.half_height > 0 && camera.near < camera.far && (camera.near > 0 || camera.orthographic)));
  CHECK(near(cross(camera.right, camera.up), -camera.forward));
  CHECK(near({length(camera.right), length(camera.up), length(camera.forward)}, {1, 1, 1}));
}

void check_framed(const Frame& frame) {
  check_sane(frame.camera);
  const Box box = projected(frame);
  CHECK(least_margin(box, frame) == Approx(0.05 * std::min(frame.width, frame.height)).margin(0.1));
  CHECK(box.center().x == Approx(frame.width / 2.0).margin(0.5));
  CHECK(box.center().y == Approx(frame.height / 2.0).margin(0.5));
  CHECK((frame.camera.near < box.low.z && box.high.z < frame.camera.far));
}

TEST_CASE_METHOD(Scenes, "random scenes are framed tight and centred") {
  std::mt19937 random(7);
  const auto number = [&](int low, int high) {
    return std::to_string(low + static_cast<int>(random() % (high - low + 1)));
  };
  const auto triple = [&](int low, int high) {
    std::string text = "[";
    for (int i = 0; i < 3; ++i) {
      text.append(number(low, high)).append(",");
    }
    return text + "]\n";
  };
  for (int round = 0; round < 60; ++round) {
    std::string scene = round % 3 == 0 ? "camera.projection = 'orthographic'" : "camera.fov = " + number(10, 70);
    scene.append("\ncamera.azimuth = ")
        .append(number(-180, 180))
        .append("\ncamera.elevation = ")
        .append(number(-90, 90));
    scene.append("\nimage.width = ").append(number(200, 900)).append("\nimage.height = ").append(number(200, 900));
    for (int object = 0; object <= round % 4; ++object) {
      scene.append("\n[[objects]]\nsegments = 12\nshape = '").append(shape_names()[random() % shape_names().size()]);
      scene.append("'\nposition = ").append(triple(-5, 5)).append("rotation = ").append(triple(0, 359));
      scene.append("scale = ").append(triple(1, 4));
    }
    INFO(scene);
    check_framed(load(scene).frame);
  }
}

TEST_CASE_METHOD(Scenes, "tiny, huge, distant and flat objects are framed, from straight above and below too") {
  for (const char* object : {"scale = 1e-12", "scale = 1e14", "position = [4e9, -3e9, 1e9]", "scale = [1, 0, -1]",
                             "scale = [1e-3, 100, 1e-3]\nrotation = [0, 0, 40]"}) {
    for (const char* camera : {"", "elevation = 90", "elevation = -90\nprojection = 'orthographic'"}) {
      INFO(object << "\n" << camera);
      check_framed(load(kCube + object + "\n[camera]\n" + camera).frame);
    }
  }
}

TEST_CASE_METHOD(Scenes, "odd cameras still give a sane frame") {
  for (const std::string& objects :
       {std::string(), kCube, kCube + "scale = 1e-300", kCube + "position = [1e14, 0, 0]\nscale = 1e-9"}) {
    for (const char* camera :
         {"", "position = [0, 0, 0]", "position = [0, 9, 0]", "position = [9, 0, 0]\nup = [1e-300, 0, 0]",
          "near = 1e15", "far = 1e-9", "target = [1e15, 0, 0]", "fov = 179", "fov = 0.001",
          "position = [0, 0, 5]\ntarget = [0, 0, 9]", "projection = 'orthographic'\nposition = [0, 0, 0]",
          "projection = 'orthographic'\nfar = -5"}) {
      INFO(objects << "\n" << camera);
      check_sane(load(objects + "\n[camera]\n" + camera, with({"image.height=1"})).frame.camera);
    }
  }
}

TEST_CASE_METHOD(Scenes, "azimuth and elevation place a framed camera") {
  const auto camera = [&](const std::string& keys) { return load("[camera]\n" + keys + "\n" + kCube).frame.camera; };
  CHECK(near(camera("azimuth = 0\nelevation = 0").forward, {0, 0, -1}));
  CHECK(near(camera("azimuth = 90\nelevation = 0").forward, {-1, 0, 0}));
  CHECK(near(camera("azimuth = 0\nelevation = 30").forward, {0, -0.5, -std::sqrt(0.75)}));
  CHECK(near(camera("azimuth = 0\nelevation = 90").up, {0, 0, -1}));
  CHECK(near(camera("position = [0, 5, 0]").up, {0, 0, -1}));
  CHECK(camera("fov = 90").half_height == Approx(1));
  CHECK(camera("projection = 'orthographic'\northo_height = 7").half_height == 3.5);
}

TEST_CASE_METHOD(Scenes, "a target is in the middle, and everything still fits") {
  const Frame frame = load("camera.target = [3, 1, 0]\n" + kCube).frame;
  CHECK(near(normalize(Double3{3, 1, 0} - frame.camera.position), frame.camera.forward));
  CHECK(least_margin(projected(frame), frame) == Approx(36));
  const Camera placed = load("camera.position = [2, 3, 9]\n" + kCube + "position = [2, 3, 0]").frame.camera;
  CHECK(near(placed.forward, {0, 0, -1}));
}

TEST_CASE_METHOD(Scenes, "framing leaves room for outlines and ink") {
  const auto margin = [&](const std::string& keys) {
    const Frame frame = load(kCube + keys).frame;
    return least_margin(projected(frame), frame);
  };
  CHECK(margin("material.outline.width = 50\n[ink]\nwidth = 4") == Approx(36 + 54));
  CHECK(margin("material.outline = { width = 0.1, units = 'height' }") == Approx(36 + 72));
  Frame frame = load("[[objects]]\nshape = 'sphere'\nmaterial.outline = { width = 1, units = 'world' }").frame;
  frame.draws.at(0).to_world = {{2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {}};
  const Box hull = projected(frame);
  CHECK((least_margin(hull, frame) > 35 && frame.camera.near < hull.low.z && hull.high.z < frame.camera.far));
}

TEST_CASE_METHOD(Scenes, "fitted depths hold a floor that passes under a low camera") {
  const Camera camera = load(
                            "camera = { position = [0, 0.001, 0], target = [0, 0, -0.001] }\n"
                            "[[objects]]\nshape = 'plane'\nscale = 1e4")
                            .frame.camera;
  // The ray through the middle of the bottom edge meets the floor first.
  const Double3 ray = camera.forward - camera.up * camera.half_height;
  CHECK(camera.near < 0.001 / -ray.y);
  CHECK(camera.far > 1e4 * -camera.forward.z);
}

TEST_CASE_METHOD(Scenes, "a turntable has one scale, which its widest view fills") {
  const int views = GENERATE(3, 8, 100);
  const std::string projection = GENERATE("perspective", "orthographic");
  const std::string scene = "image.width = 720\ncamera.projection = '" + projection + "'\n" + kCube +
                            "scale = [3, 1, 0.5]\nposition = [7, 2, 0]";
  const Camera first = load(scene, {.shot = {.views = views}}).frame.camera;
  double least = 720;
  for (int view = 0; view < views; ++view) {
    const Frame frame = load(scene, {.shot = {.view = view, .views = views}}).frame;
    const Camera& camera = frame.camera;
    const Box box = projected(frame);
    least = std::min(least, least_margin(box, frame));
    const double azimuth = (30 + 360.0 * view / views) * std::numbers::pi / 180;
    const double radius = std::hypot(first.position.x - 7, first.position.z);
    CHECK(near(camera.position, {7 + radius * std::sin(azimuth), first.position.y, radius * std::cos(azimuth)}));
    CHECK((camera.half_height == first.half_height && camera.near == first.near && camera.far == first.far));
    CHECK((camera.near < box.low.z && box.high.z < camera.far));
  }
  CHECK(least == Approx(36).margin(0.5));
}

TEST_CASE_METHOD(Scenes, "a placed camera orbits its target") {
  const Camera camera =
      load("camera = { position = [1, 2, 5], target = [1, 0, 0] }\n" + kCube, {.shot = {.view = 1, .views = 4}})
          .frame.camera;
  CHECK(near(camera.position, {6, 2, 0}));
  CHECK(near(camera.forward, normalize(Double3{-5, -2, 0})));
}

TEST_CASE_METHOD(Scenes, "the key light follows the camera, and takes white to white") {
  const Frame frame = load(kCube, {.shot = {.view = GENERATE(0, 1, 2), .views = 3}}).frame;
  const Light& light = frame.lights.at(0);
  const Camera& camera = frame.camera;
  constexpr double kDegree = std::numbers::pi / 180;
  CHECK(-dot(light.direction, camera.up) == Approx(std::sin(32 * kDegree)));
  CHECK(dot(light.direction, camera.right) / dot(light.direction, camera.forward) == Approx(std::tan(42 * kDegree)));
  CHECK(light.shadows);
  CHECK(light.color.x + frame.environment.sky.x == Approx(1));
}

TEST_CASE_METHOD(Scenes, "a clip has one framing, whichever of its pictures is asked for") {
  write_slider();
  const Frame start = load_file("slider.gltf", {.shot = {.animation = "slide"}}).frame;
  Box swept = projected(load_file("slider.gltf", {.shot = {.time = 2}}).frame);
  for (int index = 0; index < 5; ++index) {
    const LoadedScene scene = load_file("slider.gltf", {.shot = {.frame = index, .frames = 5}});
    CHECK(scene.clip_duration == 2);
    CHECK(scene.frame.draws.at(0).to_world.origin.x == Approx(4.0 * index / 5));
    CHECK((scene.frame.camera.position == start.camera.position && scene.frame.camera.far == start.camera.far));
    swept.add(projected(scene.frame));
  }
  CHECK(least_margin(swept, start) == Approx(38.5));

  const Frame still = load("[[objects]]\nmesh = 'slider.gltf'\nanimation = 0\ntime = 1").frame;
  CHECK(still.draws.at(0).to_world.origin.x == Approx(2));
  check_framed(still);
  CHECK_THAT(refusal_of_file("slider.gltf", {.shot = {.animation = "slid"}}), has_text("\"slide\""));
  CHECK(refusal(kCube, {.shot = {.frames = 4}}) ==
        "scene.toml: there is no animation to play; --animation-file takes clips from another file");
}

TEST_CASE_METHOD(Scenes, "every view of a turntable has each frame's own pose") {
  write_slider();
  for (int view = 0; view < 3; ++view) {
    for (int frame = 0; frame < 4; ++frame) {
      const Shot shot{.view = view, .views = 3, .frame = frame, .frames = 4};
      CHECK(load_file("slider.gltf", {.shot = shot}).frame.draws.at(0).to_world.origin.x == Approx(frame));
    }
  }
}

TEST_CASE_METHOD(Scenes, "a clip file that cannot be read is the only complaint") {
  const SceneRequest request{.animation_files = {write("walk.bvh", "").string()}, .shot = {.frames = 4}};
  CHECK(refusal(kCube, request) == "walk.bvh: it is empty");
}

TEST_CASE_METHOD(Scenes, "a model that changes on disk is framed anew") {
  check_framed(
      load("objects = [{ mesh = '" + write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").string() + "' }]").frame);
  check_framed(
      load("objects = [{ mesh = '" + write("a.obj", "v 0 0 0\nv 50 0 0\nv 0 9 3\nf 1 2 3\n").string() + "' }]").frame);
}

TEST_CASE_METHOD(Scenes, "a model's camera goes with its object") {
  write_slider();
  const std::string object = "\n[[objects]]\nmesh = 'slider.gltf'\nscale = 2\nrotation = [0, 90, 0]";
  const std::string name = GENERATE("true", "0", "'side'");
  const Camera camera = load("camera.from_model = " + name + object).frame.camera;
  CHECK((near(camera.position, {12, 0, 0}) && near(camera.forward, {-1, 0, 0}) && near(camera.up, {0, 1, 0})));
  CHECK(near({camera.half_height, camera.near, camera.far}, {1, 1, 40}));
  CHECK(load("camera = { from_model = true, far = 7 }" + object).frame.camera.far == 7);
  CHECK_THAT(refusal("camera.from_model = 'sid'" + object), has_text(R"(did you mean "side"?)"));
}

}  // namespace
}  // namespace celrast::test

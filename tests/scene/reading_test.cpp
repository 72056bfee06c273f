// Scene files, settings and their errors.
#include <algorithm>

#include "scene/scenes.h"

namespace celrast::test {
namespace {

const std::string kCubeObject = "[[objects]]\nshape = 'cube'\n";

std::string repeated(std::string_view text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) {
    result += text;
  }
  return result;
}

using Cases = std::vector<std::pair<std::string, std::string>>;

TEST_CASE_METHOD(Scenes, "a scene's keys reach the frame, from TOML and from JSON") {
  write("a.toml", R"(
    image = { width = 33, height = 21.0, samples = 8, supersample = 2, background = "#ff000080", color_space = "gamma" }
    environment = { ambient = [0.5, 0.25, 2] }
    ink = { width = 3, color = "#00f", creases = false }
    lights = [{ type = "spot", direction = [0, 0, -4], position = [1, 2, 3], intensity = 2, angle = 50, shadows = false }]
    objects = [{ shape = "cube", cast_shadows = false }])");
  write("a.json", R"({"$schema": "celrast.json",
    "image": {"width": 33, "height": 21.0, "samples": 8, "supersample": 2, "background": "#ff000080", "color_space": "gamma"},
    "environment": {"ambient": [0.5, 0.25, 2]},
    "ink": {"width": 3, "color": "#00f", "creases": false},
    "lights": [{"type": "spot", "direction": [0, 0, -4], "position": [1, 2, 3], "intensity": 2, "angle": 50, "shadows": false}],
    "objects": [{"shape": "cube", "cast_shadows": false}]})");
  const LoadedScene scene = load_file(GENERATE("a.toml", "a.json"));
  const Frame& frame = scene.frame;
  CHECK(std::array{frame.width, frame.height, frame.samples, frame.supersample} == std::array{33, 21, 8, 2});
  CHECK(frame.background == Float3{1, 0, 0});
  CHECK(frame.background_alpha == Approx(128 / 255.0));
  CHECK(frame.environment.sky == Float3{0.5F, 0.25F, 2});
  CHECK(frame.environment.ground == frame.environment.sky);
  REQUIRE(frame.ink);
  CHECK(
      (frame.ink->width == 3 && frame.ink->color == Float3{0, 0, 1} && !frame.ink->creases && frame.ink->silhouettes));
  REQUIRE(frame.lights.size() == 1);
  const Light& light = frame.lights[0];
  CHECK((light.type == LightType::kSpot && light.direction == Double3{0, 0, -1} && light.position == Double3{1, 2, 3}));
  CHECK((light.color == Float3{2, 2, 2} && light.inner_angle == 40 && !light.shadows));
  REQUIRE(frame.draws.size() == 1);
  CHECK((!frame.draws[0].cast_shadows && frame.draws[0].receive_shadows));
  CHECK(scene.warnings.empty());
}

TEST_CASE_METHOD(Scenes, "intensity multiplies the decoded colour") {
  const Frame frame = load("lights = [{ color = '#808080', intensity = 3 }]").frame;
  CHECK(frame.lights.at(0).color.x == Approx(3 * 0.2158605));
  CHECK(load("lights = []").frame.lights.empty());
}

TEST_CASE_METHOD(Scenes, "an object is scaled, turned about X, Y and Z, then moved") {
  const Affine m = load(kCubeObject + "scale = [2, 3, 4]\nrotation = [90, 90, 90]\nposition = [10, 20, 30]")
                       .frame.draws.at(0)
                       .to_world;
  CHECK(near(m.point({1, 0, 0}), {10, 20, 28}));  // +X stays, goes to -Z, and stays.
  CHECK(near(m.point({0, 1, 0}), {10, 23, 30}));  // +Y goes to +Z, to +X, and to +Y.
  CHECK(near(m.point({0, 0, 1}), {14, 20, 30}));  // +Z goes to -Y, stays, and goes to +X.
}

TEST_CASE_METHOD(Scenes, "encodings and line ends make no difference") {
  const std::string text = "[image]\nwidth = 77\nheigth = 1\n";
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  std::string crlf;
  std::string cr = text;
  std::ranges::replace(cr, '\n', '\r');
  for (const char letter : text) {
    little.append({letter, '\0'});
    big.append({'\0', letter});
    crlf.append(letter == '\n' ? "\r" : "") += letter;
  }
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, little, big, crlf, cr}) {
    CHECK(refusal(bytes) == R"(scene.toml:3:1: unknown key "heigth"; did you mean "height"?)");
  }
  CHECK(load_file(write("bom.JSON", "\xEF\xBB\xBF{\"image\":\r\n{\"width\": 77}}")).frame.width == 77);
}

TEST_CASE_METHOD(Scenes, "all of a scene's problems come together, in the order of their lines") {
  CHECK(
      refusal(R"([[objects]]
shape = "spere"
material = "clai"
[materials.clay]
shading = "stepped"
steps = 2.5
step_widht = 0.2
[image]
samples = 3
)") ==
      R"(scene.toml:2:9: "shape" must be "sphere", "cube", "plane", "cylinder", "cone", "capsule", "torus" or "knot", not "spere"; did you mean "sphere"?
scene.toml:3:12: unknown material "clai"; did you mean "clay"?
scene.toml:6:9: "steps" must be a whole number, not 2.5
scene.toml:7:1: unknown key "step_widht"; did you mean "step_width"?
scene.toml:9:11: "samples" must be 1, 4 or 8, not 3)");
}

TEST_CASE_METHOD(Scenes, "a flood of problems is cut short") {
  const std::string message = refusal(repeated(kCubeObject + "colour = 1\n", 500));
  CHECK(std::ranges::count(message, '\n') == 100);
  CHECK_THAT(message, has_text("more problems"));
}

TEST_CASE_METHOD(Scenes, "JSON errors have lines and columns") {
  for (const auto& [text, message] :
       Cases{{"{\"image\": {\"width\": 1,\n  \"é\": 2, \"hight\": 3}}", R"(s.json:2:11: unknown key "hight")"},
             {"{\"lights\": [{}, {\"color\": [1, 2], \"range\":\n   -1}]}", R"(s.json:2:4: "range" must be above 0)"},
             {R"({"camera": {"up": [1,2,true]}})", R"(s.json:1:24: "up" must be a number, not true)"},
             {"{\"image\": {},\n \"image\": {}}", R"(s.json:2:2: duplicate key "image")"},
             {"{\n\"image\": {\"width\": 1,}}", "s.json:2:22: syntax error"},
             {R"({"camera": null})", "s.json:1:12: no key takes null"},
             {R"({"camera": {"fov": NaN}})", "finite"},
             {R"({"camera": {"fov": 1e999}})", "overflow"},
             {R"({"camera": {"fov": 35,5}})", "decimal comma"},
             {"{\u201Ccamera\u201D: {}}", "curly quotes"},
             {R"({"lights": [{},]})", "no comma after the last"},
             {"// Cup\n{}", "JSON has no comments"},
             {"[]", "s.json:1:1: a scene must be a table"},
             {"", "s.json:1:1: "},
             {repeated("[", 100000), "nested deeper than the limit of 256"}}) {
    CHECK_THAT(refusal_of_file(write("s.json", text)), has_text(message));
  }
}

TEST_CASE_METHOD(Scenes, "bad TOML and bad values are refused with their cause") {
  for (const auto& [text, message] :
       Cases{{"[image]\nwidth = 1\nwidth = 2", "scene.toml:3:"},
             {"camera.fov = 35,5", "decimal comma"},
             {"camera.fov = '35,5'", "decimal comma"},
             {"camera.position = [1,5, 2, 3]", "decimal comma"},
             {"image.background = [0,5, 1, 1]", "decimal comma"},
             {"image.background = \u201C#fff\u201D", "curly quotes"},
             {"image.background = #fff", "needs quotes"},
             {"camera.azimuth = \u221230", "minus sign"},
             {R"(extends = "C:\scenes\a.toml")", "write / in paths"},
             {"# caf\xE9\n", "UTF-8"},
             {"camera.fov = 2020-01-01", "date"},
             {"camera.fov = nan", R"("fov" must be a finite number)"},
             {"camera.position = [0, -inf, 0]", "finite"},
             {"camera.position = [0, 1e30, 0]", "1e+15"},
             {"camera.fov = 180", "to 179, not 180"},
             {"camera.up = [0, 0, 0]", "must not be [0, 0, 0]"},
             {"camera = { position = [1, 2, 3], target = [1, 2, 3] }", "the same point"},
             {"camera = { near = 2, far = 2 }", R"("far" must be above "near")"},
             {"camera.near = 0", "above 0"},
             {"camera.from_model = true", "no model has one"},
             {"image.background = 'red'", "#rrggbb"},
             {"image.background = '#12345g'", "#rrggbb"},
             {"image.background = [0, 0, 0, 2]", "alpha"},
             {"image.background = [0, -1, 0]", "from 0"},
             {"image.width = 16385", "from 1 to 16384"},
             {"version = 2\nnew_key = 1", "scene.toml:1:11: this scene is of version 2"},
             {"[lights]\nintensity = 1", "[[lights]]"},
             {"lights = [1]", "must be a table"},
             {"lights = [{ direction = [0, 0, 0] }]", "must not be [0, 0, 0]"},
             {"lights = [{ type = 'spot', inner_angle = 50 }]", "must not be above"},
             {"lights = [" + repeated("{},", 257) + "]", "the limit is 256"},
             {"[materials]\ncolor = '#fff'", "[materials.NAME]"},
             {"[[objects]]", "needs a"},
             {"materials.'cl\u00E9' = {}\n" + kCubeObject + "material = 'cle\u0301'", "accent as a separate character"},
             {kCubeObject + "mesh = 'a.obj'", "not both"},
             {kCubeObject + "scale = 0", "nothing to draw"},
             {kCubeObject + "scale = 1e15\nposition = [1e15, 0, 0]", "farther from the origin"},
             {kCubeObject + "segments = 1e9", "from 1 to"},
             {repeated("[[objects]]\nshape = 'plane'\nsegments = 200\n", 6251), "limit of 500000000 triangles"},
             {"a = " + repeated("[", 100000), "nested deeper"},
             {repeated("a.", 100000) + "a = 1", "nested deeper"},
             {"[" + repeated("a.", 100000) + "a]", "nested deeper"}}) {
    INFO(text.substr(0, 80));
    CHECK_THAT(refusal(text), has_text(message));
  }
}

TEST_CASE_METHOD(Scenes, "dots in text, comments and numbers are not nesting") {
  const std::string dots = repeated(".[", 300);
  CHECK(refusal("# " + dots + "\n'$schema' = \"\\\"" + dots + "\"\nlights = [" + repeated("{ intensity = 0.5 },", 256) +
                "]") == "accepted");
}

TEST_CASE_METHOD(Scenes, "the refused sample scenes name their fault") {
  for (const auto& [name, word] : Cases{{"misspelt_key.toml", "step_width"},
                                        {"zero_step_width.toml", "step_width"},
                                        {"unknown_material.toml", "skin"},
                                        {"missing_mesh.toml", "gone.obj"},
                                        {"huge_image.toml", "width"},
                                        {"extends_itself.toml", "\"extends\" goes in a circle"}}) {
    const std::string message = refusal_of_file(source_path("tests/scene/refused") / name);
    CHECK_THAT(message.substr(message.find(".toml:")), has_text(word));
  }
}

TEST_CASE_METHOD(Scenes, "what has no effect gives a warning") {
  for (const auto& [text, warning] :
       Cases{{"camera.ortho_height = 2\n" + kCubeObject, "\"ortho_height\" has no effect"},
             {"lights = [{ position = [1, 1, 1] }]\n" + kCubeObject, "directional light"},
             {"image.background = [255, 128, 0]\n" + kCubeObject, "not 255"},
             {"", "nothing to draw"}}) {
    const std::vector<std::string> warnings = load(text).warnings;
    REQUIRE(warnings.size() == 1);
    CHECK_THAT(warnings[0], has_text(warning));
  }
}

TEST_CASE_METHOD(Scenes, "extends merges tables and replaces lists, with paths from each file") {
  write("base/paint.tga", one_pixel());
  write("base/root.json", R"({"image": {"width": 10, "height": 20}, "lights": [{}, {}],
                              "materials": {"m": {"texture": "paint.tga", "outline": {"width": 5}}}})");
  write("base/middle.toml", "extends = 'root.json'\nimage.width = 11\n[[objects]]\nshape = 'cube'\nmaterial = 'm'");
  const LoadedScene scene =
      load("extends = 'base\\middle.toml'\nlights = [{}]\n[materials.m]\ncolor = '#f00'\noutline.color = '#0f0'");
  CHECK((scene.frame.width == 11 && scene.frame.height == 20 && scene.frame.lights.size() == 1));
  const Material& material = *scene.frame.draws.at(0).material;
  CHECK((material.texture && material.color == Float3{1, 0, 0}));
  CHECK((material.outline.value().width == 5 && material.outline.value().color == Float3{0, 1, 0}));
  CHECK(scene.files == std::vector{path() / "scene.toml", path() / "base/middle.toml", path() / "base/root.json",
                                   path() / "base/paint.tga"});
}

TEST_CASE_METHOD(Scenes, "extends reports circles, missing files and the base's own faults") {
  write("sub/b.toml", "extends = '../scene.toml'");
  write("typo.toml", "\nimage.widht = 1");
  CHECK_THAT(refusal("extends = 'sub/b.toml'"), has_text("sub/b.toml:1:11: \"extends\" goes in a circle"));
  CHECK_THAT(refusal("extends = 'gone.toml'"), has_text("scene.toml:1:11: gone.toml"));
  CHECK_THAT(refusal("extends = 'typo.toml'"), has_text("typo.toml:2:7: unknown key"));
  CHECK_THAT(refusal("extends = ['typo.toml']"), has_text("must be the name"));
}

TEST_CASE_METHOD(Scenes, "settings change, add and append") {
  const Frame frame = load("camera.position = [0, 0, 5]\nlights = [{}]\n" + kCubeObject,
                           with({"image.width=64", "image.background=#00f", "camera.position.1=2",
                                 "lights[0].intensity=2", "lights.1={type='point'}", "materials.\"a.b\".outline=true",
                                 "materials.\"a.b\".outline.width=7", "objects.0.material=a.b"}))
                          .frame;
  CHECK((frame.width == 64 && frame.background == Float3{0, 0, 1} && frame.camera.position == Double3{0, 2, 5}));
  CHECK((frame.lights.at(0).color.x == 2 && frame.lights.at(1).type == LightType::kPoint));
  CHECK(frame.draws.at(0).material->outline.value().width == 7);
}

TEST_CASE_METHOD(Scenes, "a setting edits the key light, until it gives a direction") {
  const Light plain = load(kCubeObject).frame.lights.at(0);
  const Light brighter = load(kCubeObject, with({"lights.0.intensity=2"})).frame.lights.at(0);
  CHECK((brighter.direction == plain.direction && brighter.color.x == 2));
  const LoadedScene aimed = load(kCubeObject, with({"lights.0.direction=[2,0,0]"}));
  CHECK((aimed.frame.lights.at(0).direction == Double3{1, 0, 0} && aimed.frame.lights.at(0).color == plain.color));
  CHECK(aimed.warnings.empty());
}

TEST_CASE_METHOD(Scenes, "a bad setting is named as it was typed") {
  const std::string scene = "materials.clay = {}\n" + kCubeObject + "material = 'clay'";
  for (const auto& [setting, message] : Cases{{"image.widht=3", R"(unknown key "widht"; did you mean "width"?)"},
                                              {"camera.fov=3,5", "decimal comma"},
                                              {"objects.2.scale=2", "there is no objects.2"},
                                              {"objects.scale=2", "objects.0.scale"},
                                              {"objects.0.material.color=#fff", "set materials.clay.color"},
                                              {"camera.position.1=2", "set the whole list"},
                                              {"image..width=1", "is not a key"},
                                              {"extends=a.toml", "only be given in a scene file"},
                                              {"version=2", "must be only 1"}}) {
    const std::string refused = refusal(scene, with({setting}));
    CHECK(refused.starts_with("--set " + setting + ": "));
    CHECK_THAT(refused, has_text(message));
  }
  CHECK_THAT(load(scene, with({"materials.cley.color=#fff"})).warnings.at(0), has_text("no object uses"));
}

}  // namespace
}  // namespace celrast::test

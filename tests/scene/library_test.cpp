// The public API, and what is made from the keys' declarations.
#include <cstdlib>
#include <future>
#include <limits>
#include <set>

#include "base/files.h"
#include "celrast/celrast.h"
#include "scene/scenes.h"
#include "scene/schema/declarations.h"
#include "scene/schema/schema.h"
#include "scene/schema/starter.h"

namespace celrast::test {
namespace {

Scene small(Scene scene) { return std::move(scene.set("image.width", "96").set("image.height", "64")); }

bool same(const Image& a, const Image& b) { return compare(a, b).matches; }

MeshData triangle() { return {.positions = {{-1, 0, 0}, {1, 0, 0}, {0, 2, 0}}, .indices = {0, 1, 2}}; }

TEST_CASE("an empty scene is its background") {
  const Image image = render(small(Scene()).set("image.background", "#123456"));
  CHECK(same(image, Image(96, 64, PixelFormat::kRgb, {0x12, 0x34, 0x56, 255})));
}

TEST_CASE("a program's own triangles are drawn in their colours") {
  MeshData mesh = triangle();
  mesh.colors.assign(3, {0.2F, 0.4F, 0.6F, 1});
  const Image image = render(small(Scene()).add_mesh(mesh, "material.shading = 'unlit'"));
  CHECK(image(48, 36) == Pixel{51, 102, 153, 255});
}

TEST_CASE("bad triangles are refused, and leave the scene as it was") {
  Scene scene;
  MeshData mesh = triangle();
  mesh.indices = {0, 1, 3};
  CHECK_THROWS_WITH(scene.add_mesh(mesh), has_text("index 3"));
  mesh.indices = {0, 1};
  CHECK_THROWS_WITH(scene.add_mesh(mesh), has_text("three indices"));
  mesh = triangle();
  mesh.uvs = {{0, 0}};
  CHECK_THROWS_WITH(scene.add_mesh(mesh), has_text("uvs"));
  mesh = triangle();
  mesh.positions[1][0] = std::numeric_limits<float>::quiet_NaN();
  CHECK_THROWS_WITH(scene.add_mesh(mesh), has_text("positions[1] is not finite"));
  CHECK_THROWS_WITH(scene.add_mesh(triangle(), "shape = 'cube'"), has_text("takes no"));
  CHECK_THROWS_AS(scene.set("objects.0.position.1", "2"), Error);
  CHECK(scene.warnings() == std::vector<std::string>{"scene: there is nothing to draw"});
}

TEST_CASE("edits may come in any order, and copies are edited apart") {
  Scene scene = small(Scene()).add_object("shape = 'cube'\nmaterial = 'm'");
  const Scene unfinished = scene;
  scene.set("materials.m.steps", "3").set("materials.m.shading", "stepped");
  const Scene written =
      Scene::parse("materials.m = { shading = 'stepped', steps = 3 }\nobjects = [{ shape = 'cube', material = 'm' }]");
  CHECK(same(render(scene), render(small(written))));
  CHECK_THROWS_WITH(render(unfinished), has_text("objects.0:2:12: unknown material \"m\""));
  CHECK_THROWS_WITH(Scene::parse("a = "), has_text("scene:1:"));
  CHECK_THROWS_WITH(Scene::load("gone.obj"), has_text("gone.obj"));
}

TEST_CASE_METHOD(Scenes, "several threads draw one scene") {
  write_two_triangles();
  const std::string text =
      "objects = [{ mesh = 'two.obj' }, { shape = 'knot', segments = 16, material.outline = true }]";
  const Scene scene = small(Scene::parse(text, path()));
  std::vector<std::future<Image>> images;
  images.reserve(6);
  for (int i = 0; i < 6; ++i) {
    images.push_back(std::async(std::launch::async, [&, i] { return render(scene, {.threads = i % 3}); }));
  }
  const Image expected = render(small(Scene::parse(text, path())), {.threads = 1});
  for (std::future<Image>& image : images) {
    CHECK(same(image.get(), expected));
  }
}

TEST_CASE("a framed picture's pixels stop at the margin, outline and all") {
  const Image image = render(Scene::parse(R"(
    image = { width = 300, height = 200, background = "transparent" }
    objects = [{ shape = "sphere", material.outline.width = 12 }])"));
  Box drawn;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (image(x, y).a > 127) {
        drawn.add(Double3{x + 0.5, y + 0.5, 0});
      }
    }
  }
  CHECK(length(drawn.low - Double3{60.5, 10.5, 0}) < 1.5);
  CHECK(length(drawn.high - Double3{239.5, 189.5, 0}) < 1.5);
}

TEST_CASE_METHOD(Scenes, "a bare model's two lit faces differ in tone, unless it is restyled") {
  const Scene corner = Scene::load(
      write("corner.obj", "v -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\nv 1 1 -1\nv -1 1 -1\nf 1 2 3 4\nf 4 3 5 6\n"));
  Scene scene = small(corner).set("objects.0.style.outline", "false").set("image.samples", "1");
  const auto tones = [&] {
    const Image image = render(scene);
    std::set<int> colors;
    for (const Pixel& pixel : image.pixels()) {
      colors.insert(pixel.r * 256 + pixel.b);
    }
    return colors.size() - 1;  // One is the background.
  };
  CHECK(tones() == 2);
  scene.set("objects.0.style.shading", "ramp");
  CHECK(tones() == 1);
}

TEST_CASE_METHOD(Scenes, "the starter scene draws what the bare model draws") {
  write_two_triangles();
  const std::string name = "a \"b\" \\ é.obj";
  std::filesystem::rename(path() / "two.obj", path() / name);
  CHECK(same(render(small(Scene::parse(starter_scene(name), path()))), render(small(Scene::load(path() / name)))));
  CHECK(Scene::parse(starter_scene(std::nullopt)).warnings().empty());
}

TEST_CASE_METHOD(Scenes, "every declared default is one that its key accepts") {
  int count = 0;
  const auto check = [&](const KeyGroup& group, const std::string& opening) {
    for (const KeyInfo& key : group.keys) {
      if (!key.fallback.empty()) {
        INFO(opening << key.name);
        CHECK(refusal(opening + std::string(key.name) + " = " + key.fallback) == "accepted");
        ++count;
      }
    }
  };
  const std::map<std::string_view, std::string> openings = {{"scene", ""},
                                                            {"lights", "[[lights]]\n"},
                                                            {"objects", "[[objects]]\nshape = 'cube'\n"},
                                                            {"materials", "[materials.m]\n"},
                                                            {"outline", "[materials.m.outline]\n"}};
  for (const KeyGroup& group : section_keys()) {
    check(group, openings.contains(group.name) ? openings.at(group.name) : std::string(group.name) + ".");
  }
  for (const KeyGroup& group : shading_keys()) {
    check(group, std::string("[materials.m]\nshading = '").append(group.name).append("'\n"));
  }
  CHECK(count > 100);
}

TEST_CASE("the reference and the schema give a key's type, range and default") {
  CHECK_THAT(key_reference("stepped"), has_text("| `steps` | a whole number, from 1 to 16 | `2` |"));
  CHECK_THAT(key_reference("camera"), has_text("| `position` | [x, y, z] | framed |"));
  CHECK_THROWS_WITH(key_reference("camra"), has_text("\"camera\""));
  CHECK_THAT(scene_schema(), has_text("\"step_width\""));
}

/// The page with the text between its markers made anew.
std::string with_fresh_tables(std::string page) {
  const std::string opening = "<!-- keys: ";
  const std::string opened = " -->\n";
  for (std::size_t at = page.find(opening); at != std::string::npos; at = page.find(opening, at)) {
    const std::size_t name = at + opening.size();
    const std::size_t name_end = page.find(opened, name);
    const std::size_t end = page.find("<!-- end keys -->", name_end);
    REQUIRE(end != std::string::npos);
    at = name_end + opened.size();
    page.replace(at, end - at, key_reference(page.substr(name, name_end - name)));
  }
  return page;
}

TEST_CASE("the key tables in the docs are up to date") {
  const bool update = std::getenv("CELRAST_UPDATE_DOCS") != nullptr;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") {
      const std::string page = read_file(entry.path());
      const std::string fresh = with_fresh_tables(page);
      const bool up_to_date = page == fresh;
      if (update && !up_to_date) {
        write_file(entry.path(), fresh);
      }
      INFO(entry.path().string() << ": run CELRAST_UPDATE_DOCS=1 build/tests/test_scene \"the key tables*\"");
      CHECK((up_to_date || update));
    }
  }
  const std::string reference = read_file(source_path("docs/scene.md"));
  for (const KeyGroup& section : section_keys()) {
    CHECK_THAT(reference, has_text(std::string("<!-- keys: ").append(section.name).append(" -->")));
  }
}

}  // namespace
}  // namespace celrast::test

// The library inside a program that does things of its own: cancelling tasks, and editing files between pictures.
#include <tbb/task_group.h>

#include "base/files.h"
#include "support/drawing.h"

namespace celrast::test {

TEST_CASE("a caller's cancelled task group leaves pictures and files whole") {
  const TemporaryFolder folder;
  const Scene scene = Scene::parse("[image]\nwidth = 500\nheight = 400\n[[objects]]\nshape = 'torus'");
  const Image expected = render(scene);
  Image inside;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    inside = render(scene);
    write_png(expected, folder.path() / "inside.png");
  });
  CHECK(compare(inside, expected).matches);
  CHECK(compare(read_png(folder.path() / "inside.png"), expected).matches);
}

TEST_CASE("a scene follows the files that its model names") {
  const TemporaryFolder folder;
  Renderer kept;
  const auto centre = [&](const Scene& scene) {
    const Pixel pixel = render(scene)(4, 4);
    CHECK(kept.render(scene)(4, 4) == pixel);
    return pixel;
  };
  const auto showing = [&](std::string_view model) {
    return Scene::parse(
        flat_view(8, 8) + fmt::format("[[objects]]\nmesh = '{}'\nstyle = {{ shading = 'unlit' }}", model),
        folder.path());
  };

  SECTION("a material library and a texture, which may be missing at first") {
    folder.write("a.obj", "mtllib a.mtl\nusemtl m\nv -9 -9 0\nv 40 -9 0\nv -9 40 0\nvt 0.5 0.5\nf 1/1 2/1 3/1\n");
    const Scene scene = showing("a.obj");
    CHECK(centre(scene) != Pixel{255, 0, 0, 255});
    folder.write("a.mtl", "newmtl m\nKd 1 0 0\n");
    CHECK(centre(scene) == Pixel{255, 0, 0, 255});
    folder.write("a.mtl", "newmtl m\nKd 1 1 1\nmap_Kd a.png\n");
    CHECK(centre(scene) == Pixel{255, 255, 255, 255});
    for (const Pixel color : {Pixel{0, 255, 0, 255}, Pixel{0, 0, 255, 255}}) {
      write_picture(folder.path() / "a.png", 2, 2, [&](int, int) { return color; });
      CHECK(centre(scene) == color);
    }
  }
  SECTION("a glTF buffer") {
    folder.write("a.gltf", R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "buffers": [{"uri": "a.bin", "byteLength": 36}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3}]})");
    const Scene scene = showing("a.gltf");
    for (const float reach : {40.0F, 1.0F}) {
      const std::array<float, 9> corners{-9, -9, 0, reach, -9, 0, -9, reach, 0};
      write_file(folder.path() / "a.bin", {reinterpret_cast<const char*>(corners.data()), sizeof corners});
      CHECK(centre(scene).g == (reach > 9 ? 255 : 0));
    }
  }
}

TEST_CASE("a kept renderer follows every edit, every scene and the files that keys name") {
  const TemporaryFolder folder;
  const auto paint = [&](Pixel color) {
    write_picture(folder.path() / "a.png", 2, 2, [&](int, int) { return color; });
  };
  const auto shader = [](std::string_view color) {
    return fmt::format("void mainImage(out vec4 color, vec2 at) {{ color = vec4({}, 1); }}", color);
  };
  paint({255, 0, 0, 255});
  Scene scene = Scene::parse(
      flat_view(8, 8) + "[[objects]]\nshape = 'cube'\nscale = 20\nmaterial = { shading = 'unlit', texture = 'a.png' }",
      folder.path());
  Renderer kept;
  const auto centre = [&](const Scene& shown) { return kept.render(shown)(4, 4); };
  CHECK(centre(scene) == Pixel{255, 0, 0, 255});
  CHECK(kept.render(scene, {.pass = Pass::kNormal, .threads = 3})(4, 4) == Pixel{128, 128, 255, 255});
  paint({255, 255, 0, 255});
  CHECK(centre(scene) == Pixel{255, 255, 0, 255});

  Renderer heir = std::move(kept);  // `kept` starts afresh.
  CHECK(heir.render(scene)(4, 4) == Pixel{255, 255, 0, 255});
  CHECK(centre(scene) == Pixel{255, 255, 0, 255});

  const Scene before = scene;
  CHECK(centre(scene.set("objects.0.material.color", "'#0f0'")) == Pixel{0, 255, 0, 255});
  CHECK(centre(before) == Pixel{255, 255, 0, 255});
  scene = before;
  CHECK(centre(scene.add_object("shape = 'cube'\nscale = 30\nmaterial = { shading = 'unlit', color = '#00f' }")) ==
        Pixel{0, 0, 255, 255});
  CHECK_THROWS_AS(centre(Scene(scene).set("image.width", "-1")), Error);
  CHECK(centre(scene) == Pixel{0, 0, 255, 255});

  Scene effect = Scene::parse(flat_view(8, 8) + "[[effects]]\nshader = 'a.frag'", folder.path());
  folder.write("a.frag", shader("1, 0, 1"));
  CHECK(centre(effect) == Pixel{255, 0, 255, 255});
  folder.write("a.frag", shader("0, 1, 1"));
  CHECK(centre(effect) == Pixel{0, 255, 255, 255});
  CHECK(centre(effect.add_shader("a.frag", shader("1, 1, 1"))) == Pixel{255, 255, 255, 255});
}

TEST_CASE("the order of a material's keys changes no pixel") {
  const auto beside = [](std::string_view second) {
    return draw("ink = true\n" + flat_view(24, 16, 4, "#fff") +
                fmt::format("[[objects]]\nshape = 'cube'\nscale = 20\nposition = [-8, 8, 0]\n"
                            "material = {{ color = '#f80', shading = 'unlit' }}\n"
                            "[[objects]]\nshape = 'cube'\nscale = 20\nposition = [32, 8, 0]\nmaterial = {{ {} }}\n",
                            second));
  };
  const auto inked = [](const Image& image) {
    return count_pixels(image, [](int, int, Pixel p) { return p.r < 200; });
  };
  CHECK(inked(beside("shading = 'unlit', color = '#f80'")) == 0);
  CHECK(inked(beside("shading = 'unlit', color = '#f81'")) > 0);
}

}  // namespace celrast::test

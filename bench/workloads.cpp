#include "workloads.h"

#include <fmt/format.h>

#include <array>
#include <iterator>

#include "base/files.h"
#include "celrast/image.h"

namespace celrast::bench {
namespace {

class SceneText {
 public:
  /// A `shadow_side` of 0 casts no shadow.
  SceneText(int samples, std::string_view camera, int shadow_side, int width = 1920, int height = 1080)
      : text_(fmt::format("[image]\nwidth = {}\nheight = {}\nsamples = {}\nbackground = '#30343f'\n[camera]\n{}\n",
                          width, height, samples, camera)) {
    add_light(fmt::format("direction = [-2, -2.5, -1.6]\ncolor = '#fff2dc'\nintensity = 0.7{}",
                          shadow_side > 0 ? fmt::format("\nshadow_resolution = {}", shadow_side) : ""),
              shadow_side > 0);
  }

  void add_light(std::string_view keys, bool shadow = false) {
    text_ += fmt::format("[[lights]]\n{}\nshadows = {}\n", keys, shadow);
  }

  void add_object(std::string_view keys, std::string_view model, std::string_view material) {
    const std::string_view key = model.ends_with(".frag") ? "uniforms.shadow_tint = '#808080', shader" : "shading";
    text_ += fmt::format("[[objects]]\n{}\n{} = {{ {} = '{}', {} }}\n", keys,
                         keys.starts_with("mesh") ? "style" : "material", key, model, material);
    models_.emplace_back(model);
  }

  void add_effect(std::string_view shader) { text_ += fmt::format("[[effects]]\nshader = '{}'\n", shader); }

  void add_floor(double height, double scale, std::string_view model = "stepped") {
    add_object(fmt::format("shape = 'plane'\nposition = [0, {}, 0]\nscale = {}", height, scale), model,
               "color = '#8898a8'");
  }

  Workload write(const std::filesystem::path& folder, const std::string& name) const {
    const std::filesystem::path file = folder / (name + ".toml");
    write_file(file, text_);
    return {name, file, models_};
  }

 private:
  std::string text_;
  std::vector<std::string> models_;
};

SceneText knot(int segments, int samples, bool shadow, bool floor, std::string_view model = "stepped") {
  SceneText scene(samples, "position = [0.6, 1.3, 3.5]\ntarget = [0, -0.05, 0]", shadow ? 2048 : 0);
  scene.add_object(fmt::format("shape = 'knot'\nsegments = {}\nscale = 1.05", segments), model, "color = '#d9703c'");
  if (floor) {
    scene.add_floor(-1.1, 6, model);
  }
  return scene;
}

SceneText fill() {
  SceneText scene(1, "position = [0, 3, 4]\ntarget = [0, 0, 0]", 0);
  scene.add_light("type = 'point'\nposition = [-1.5, 1, 0]\nrange = 8\ncolor = '#ff9a50'\nintensity = 0.4");
  scene.add_light(
      "type = 'spot'\nposition = [2, 3, 1]\ndirection = [-0.3, -1, -0.4]\nrange = 12\nangle = 70\ncolor = "
      "'#60a0ff'\nintensity = 0.4");
  scene.add_object("shape = 'plane'\nscale = 10", "stepped", "texture = 'tiles.png', texture_scale = [6, 6]");
  return scene;
}

SceneText crowd() {
  constexpr std::array kShapes{"shape = 'knot'\nsegments = 18", "shape = 'sphere'\nsegments = 40",
                               "shape = 'torus'\nsegments = 56"};
  constexpr std::array kModels{"stepped", "cel", "rim"};
  constexpr std::array kColors{"#d9703c", "#58a65c", "#4c80d0", "#d8b840", "#b060b0"};
  SceneText scene(4, "position = [2, 10, 15]\ntarget = [0, 0, 1]", 2048);
  for (int i = 0; i < 17 * 16; ++i) {
    const int row = i / 17;
    scene.add_object(fmt::format("{}\nposition = [{}, 0, {}]\nrotation = [{}, {}, 0]\nscale = 0.45", kShapes[i % 3],
                                 i % 17 - 8, row - 8, i * 23 % 90, i * 47 % 360),
                     kModels[i / 3 % 3], fmt::format("color = '{}'", kColors[i % 5]));
  }
  scene.add_floor(-0.5, 20);
  return scene;
}

Image tiles() {
  Image image(1024, 1024, PixelFormat::kRgb, {});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const int tile = (x / 64 + y / 64) % 2 * 70 + (x / 8 * 7 + y / 8 * 13) % 32;
      image(x, y) = {static_cast<std::uint8_t>(110 + tile), static_cast<std::uint8_t>(100 + tile),
                     static_cast<std::uint8_t>(90 + x / 16 + tile / 2), 255};
    }
  }
  return image;
}

}  // namespace

std::vector<Workload> write_workloads(const std::filesystem::path& folder) {
  std::filesystem::create_directories(folder);
  write_png(tiles(), folder / "tiles.png");
  return {knot(100, 4, true, true).write(folder, "hero"), knot(100, 1, false, true).write(folder, "plain"),
          fill().write(folder, "fill"), crowd().write(folder, "crowd"),
          knot(448, 1, false, false).write(folder, "dense")};
}

std::vector<Workload> write_shader_workloads(const std::filesystem::path& folder) {
  const std::string shaders = CELRAST_SOURCE_DIR "/tests/conformance/shaders/";
  SceneText march(1, "", 0);
  march.add_effect(shaders + "march.frag");
  return {knot(100, 1, false, true, shaders + "stepped.frag").write(folder, "stepped.frag"),
          march.write(folder, "march.frag")};
}

std::vector<Workload> write_character_workloads(const std::filesystem::path& folder) {
  const auto write = [&](const std::string& name, int width, int height, int shadow_side, int outline) {
    SceneText scene(4, "position = [0, 1.4, 3.3]\ntarget = [0, 0.92, 0]", shadow_side, width, height);
    scene.add_object("mesh = 'figure.glb'\nanimation = 'Walk'\ntime = 0.2\nrotation = [0, 20, 0]", "anime",
                     fmt::format("outline = {{ width = {} }}", outline));
    return scene.write(folder, name);
  };
  Workload sprites = write("sprites", 128, 128, 256, 1);
  sprites.poses = 64;
  sprites.turns = 8;
  return {write("character", 1920, 1080, 2048, 3), sprites};
}

void write_obj(const Mesh& mesh, const std::filesystem::path& file) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const Float4& p : mesh.positions) {
    fmt::format_to(out, "v {:.6f} {:.6f} {:.6f}\n", p.x, p.y, p.z);
  }
  for (const Float4& uv : mesh.uvs) {
    fmt::format_to(out, "vt {:.6f} {:.6f}\n", uv.x, uv.y);
  }
  for (const Float4& n : mesh.normals) {
    fmt::format_to(out, "vn {:.6f} {:.6f} {:.6f}\n", n.x, n.y, n.z);
  }
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    fmt::format_to(out, "f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", mesh.indices[i] + 1, mesh.indices[i + 1] + 1,
                   mesh.indices[i + 2] + 1);
  }
  write_file(file, text);
}

}  // namespace celrast::bench

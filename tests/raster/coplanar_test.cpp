// Faces that lie in one plane, and seams that are closed only by T-junctions.
#include "simd/isa.h"
#include "support/drawing.h"

namespace celrast::test {
namespace {

/// A fan of triangles through these corners.
MeshData polygon(std::vector<std::array<float, 3>> corners) {
  MeshData mesh{.positions = std::move(corners)};
  for (std::uint32_t i = 2; i < mesh.positions.size(); ++i) {
    mesh.indices.insert(mesh.indices.end(), {0, i - 1, i});
  }
  return mesh;
}

MeshData square(float half, float z = 0) {
  return polygon({{-half, -half, z}, {half, -half, z}, {half, half, z}, {-half, half, z}});
}

/// Turned so that no edge or plane lies along an axis.
std::string painted(std::string_view color, std::string_view keys = "") {
  return fmt::format("rotation = [13, 21, 37]\nmaterial = {{ shading = 'unlit', color = '{}', double_sided = true{} }}",
                     color, keys);
}

Scene seen_from(double azimuth, bool orthographic = false) {
  return Scene::parse(
      fmt::format("[image]\nwidth = 96\nheight = 96\nbackground = '#000'\n[camera]\nazimuth = {}\nelevation = "
                  "10\nprojection = '{}'",
                  azimuth, orthographic ? "orthographic" : "perspective"));
}

int count_with(const Image& image, std::uint8_t Pixel::*channel) {
  return count_pixels(image, [&](int, int, Pixel pixel) { return pixel.*channel > 0; });
}

}  // namespace

TEST_CASE("of two faces in one plane, the earlier is seen from every side") {
  const double azimuth = GENERATE(0, 40, 75, 160, 215, 330);
  const bool orthographic = GENERATE(false, true);
  Scene wall_first = seen_from(azimuth, orthographic);
  wall_first.add_mesh(square(1), painted("#0f0")).add_mesh(square(0.43F), painted("#f00"));
  CHECK(count_with(render(wall_first), &Pixel::r) == 0);

  // The label must then cover all that it covers alone.
  const auto label_before = [&](std::string_view wall) {
    Scene scene = seen_from(azimuth, orthographic);
    return scene.add_mesh(square(0.43F), painted("#f00")).add_mesh(square(1), wall);
  };
  const Image alone = render(label_before(painted("#00000000", ", alpha_mode = 'mask'")));
  REQUIRE(count_with(alone, &Pixel::r) > 100);
  for (const Isa isa : supported_isas()) {
    CHECK(compare(render(label_before(painted("#000")), {.isa = isa}), alone).matches);
  }
}

TEST_CASE("blended faces in one plane keep one order too") {
  const double azimuth = GENERATE(0, 75, 215);
  const std::string_view wall = GENERATE("", ", alpha_mode = 'blend'");
  Scene scene = seen_from(azimuth);
  scene.add_mesh(square(1), painted("#0f0", wall)).add_mesh(square(0.43F), painted("#f00", ", alpha_mode = 'blend'"));
  CHECK(count_with(render(scene), &Pixel::r) == 0);
}

TEST_CASE("a face that stands just off another is judged by depth") {
  Scene scene = seen_from(20);
  scene.add_mesh(square(1), painted("#0f0")).add_mesh(square(0.43F, 2e-4F), painted("#f00"));
  CHECK(count_with(render(scene), &Pixel::r) > 500);
}

TEST_CASE("a sheet with a face on each side shows the one that faces the eye") {
  // The back is cut along the other diagonal.
  const MeshData back = polygon({{1, -1, 0}, {-1, -1, 0}, {-1, 1, 0}, {1, 1, 0}});
  for (const auto& [azimuth, hidden] : {std::pair(30, &Pixel::r), std::pair(200, &Pixel::g)}) {
    Scene scene = seen_from(azimuth);
    const Image image = render(scene.add_mesh(back, painted("#f00")).add_mesh(square(1), painted("#0f0")));
    CHECK(count_with(image, hidden) == 0);
    CHECK(count_with(image, &Pixel::r) + count_with(image, &Pixel::g) > 2000);
  }
}

TEST_CASE("a box whose sides are cut like brickwork has the outline of a plain one") {
  // Each side is two rows of bricks, and no joint meets another, on the side or round an edge.
  const auto box = [](bool bricks) {
    MeshData mesh;
    for (std::size_t side = 0; side < 6; ++side) {
      const float sign = side < 3 ? 1 : -1;
      const auto add = [&](float u0, float v0, float u1, float v1) {
        const auto first = static_cast<std::uint32_t>(mesh.positions.size());
        for (const auto& [u, v] : {std::pair(u0, v0), {u1, v0}, {u1, v1}, {u0, v1}}) {
          std::array<float, 3>& p = mesh.positions.emplace_back();
          p[side % 3] = sign;
          p[(side + 1) % 3] = u * sign;
          p[(side + 2) % 3] = v;
        }
        mesh.indices.insert(mesh.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
      };
      if (bricks) {
        add(-1, -1, -0.5F, 0.25F);
        add(-0.5F, -1, 1, 0.25F);
        add(-1, 0.25F, 0.625F, 1);
        add(0.625F, 0.25F, 1, 1);
      } else {
        add(-1, -1, 1, 1);
      }
    }
    return mesh;
  };
  const double azimuth = GENERATE(30, 130, 250);
  const auto drawn = [&](bool bricks) {
    Scene scene = seen_from(azimuth);
    return render(scene.add_mesh(box(bricks), "material = { shading = 'unlit', outline = { color = '#f00' } }"));
  };
  // A sample may fall either side of an edge that is snapped in two pieces.
  CHECK(compare(drawn(true), drawn(false), {.max_delta = 140}).differing_pixels == 0);
}

TEST_CASE("a nearest texture is not read beyond the tile that a face uses") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "atlas.png", 12, 12, [](int x, int y) {
    return x / 4 == 1 && y / 4 == 1 ? Pixel{0, 255, 0, 255} : Pixel{255, 0, 0, 0};
  });
  write_picture(folder.path() / "plain.png", 12, 12, [](int, int) { return Pixel{0, 255, 0, 255}; });
  MeshData tile = square(1);
  tile.uvs = {{1 / 3.0F, 1 / 3.0F}, {2 / 3.0F, 1 / 3.0F}, {2 / 3.0F, 2 / 3.0F}, {1 / 3.0F, 2 / 3.0F}};
  const std::string_view mode = GENERATE("opaque", "mask");
  const auto drawn = [&](std::string_view texture) {
    Scene scene = seen_from(55);
    return render(scene.add_mesh(
        tile, painted("#fff", fmt::format(", texture = '{}', texture_filter = 'nearest', alpha_mode = '{}', outline = "
                                          "{{ color = '#00f' }}",
                                          (folder.path() / texture).string(), mode))));
  };
  const Image image = drawn("atlas.png");
  CHECK(count_with(image, &Pixel::b) > 200);
  CHECK(compare(image, drawn("plain.png")).differing_pixels == 0);
}

}  // namespace celrast::test

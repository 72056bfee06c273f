// Outlines, measured in pixels.
#include "lines.h"
#include "oracle.h"

namespace celrast::test {
namespace {

std::string outlined(std::string_view outline) {
  return fmt::format("material = {{ shading = 'unlit', color = '#0f0', outline = {{ color = '#f00', {} }} }}\n",
                     outline);
}

/// Green pixels that touch the blue round them, so that no line parts them.
int gaps(const Image& image) {
  return count_pixels(image, [&](int x, int y, Pixel pixel) {
    const auto touches = [&](int dx, int dy) {
      return image(std::clamp(x + dx, 0, image.width() - 1), std::clamp(y + dy, 0, image.height() - 1)).b > 0;
    };
    return pixel.g > 0 && (touches(1, 0) || touches(-1, 0) || touches(0, 1) || touches(0, -1));
  });
}

constexpr std::string_view kBlue = "material = { shading = 'unlit', color = '#00f' }\n";

}  // namespace

TEST_CASE("an outline has its width all round a ball, in each unit") {
  const auto [keys, width] = GENERATE(
      std::pair<std::string, double>{"width = 1", 1}, std::pair<std::string, double>{"width = 2.5", 2.5},
      std::pair<std::string, double>{"width = 12", 12}, std::pair<std::string, double>{"width = 3, units = 'world'", 3},
      std::pair<std::string, double>{"width = 0.04, units = 'height'", 4.8});
  const int supersample = GENERATE(1, 3);
  CAPTURE(keys, supersample);
  const Image image = draw(flat_view(130, 120, 8) +
                           fmt::format("supersample = {}\n[[objects]]\nshape = 'sphere'\nposition = [65, 60, 0]\nscale "
                                       "= 40\nrotation = [20, 30, 0]\n",
                                       supersample) +
                           outlined(keys));
  const double outer = 40 + width;
  CHECK(red_area(image) / (M_PI * (40 + outer)) == Approx(width).margin(0.06));
  CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
          const double radius = std::hypot(x + 0.5 - 65, y + 0.5 - 60);
          return radius < 39.2 || radius > outer + 0.8 ? pixel.r != 0
                                                       : radius > 40.8 && radius < outer - 0.8 && pixel.r != 255;
        }) == 0);
}

TEST_CASE("with distance a width in pixels stays, and a width in the world shrinks") {
  const auto width_at = [](double distance, std::string_view keys) {
    const PinholeCamera camera{{0, 0, distance}, {}, 40, 200, 200};
    const Image image = draw(camera.toml(8) + "[[objects]]\nshape = 'cube'\nscale = [1, 1, 0.01]\n" + outlined(keys));
    double sum = 0;
    for (int x = 0; x < image.width(); ++x) {
      sum += image(x, 100).r / 255.0;
    }
    return sum / 2;
  };
  for (const double distance : {4.0, 12.0}) {
    CHECK(width_at(distance, "width = 3") == Approx(3).margin(0.13));
    CHECK(width_at(distance, "width = 0.1, units = 'world'") ==
          Approx(0.1 * 100 / std::tan(M_PI / 9) / distance).margin(0.15));
  }
}

TEST_CASE("an outline stays closed and even on hard edges") {
  // A convex shape grown by w gains its perimeter times w, and a disc.
  const Image square =
      draw(flat_view(100, 100, 8) + "[[objects]]\nshape = 'cube'\nposition = [50, 50, 0]\nscale = 25\n" +
           outlined("width = 6"));
  CHECK(red_area(square) == Approx(200 * 6 + M_PI * 36).margin(4));

  const std::string_view shape = GENERATE("shape = 'cube'", "shape = 'cone'\nsegments = 5",
                                          "shape = 'sphere'\nsegments = 6\nnormals = 'flat'", "shape = 'plane'");
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    CAPTURE(shape, seed);
    Random random(seed);
    const PinholeCamera camera{{random.between(-5, 5), random.between(1, 5), 5}, {}, 40, 120, 120};
    const Image image = draw(camera.toml(1, "#00f") +
                             fmt::format("[[objects]]\n{}\nscale = [{}, 1, 1]\n", shape, seed % 2 == 0 ? 1 : -1) +
                             outlined("width = 2"));
    CHECK(red_area(image) > 100);
    CHECK(gaps(image) == 0);
  }
}

TEST_CASE("an outline goes round the foot of an object on a floor") {
  const std::string_view shape = GENERATE("cube", "cylinder", "sphere");
  const Image image =
      draw(PinholeCamera{{3, 3, 6}, {0, 1, 0}, 35, 120, 120}.toml(1, "#00f") +
           "[[objects]]\nshape = 'plane'\nscale = 9\nmaterial = { shading = 'unlit', color = '#00f' }\n" +
           fmt::format("[[objects]]\nshape = '{}'\nposition = [0, 1, 0]\n", shape) + outlined("width = 2"));
  CHECK(red_area(image) > 200);
  CHECK(gaps(image) == 0);
}

TEST_CASE("a width map scales the outline, and open edges can go without") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "half.png", 2, 2, [](int, int) { return Pixel{0, 128, 255, 255}; });
  const auto area = [&](std::string_view shape, std::string_view keys) {
    return red_area(render(Scene::parse(
        flat_view(100, 100, 8) +
            fmt::format("[[objects]]\nshape = '{}'\nposition = [50, 50, 0]\nrotation = [90, 0, 0]\nscale = 25\n",
                        shape) +
            outlined(keys),
        folder.path())));
  };
  CHECK(area("sphere", "width = 8, width_map = 'half.png'") == Approx(area("sphere", "width = 4")).epsilon(0.02));
  CHECK(area("plane", "width = 2") == Approx(200 * 2 + M_PI * 4).margin(3));
  CHECK(area("plane", "width = 2, open_edges = false") == 0);
}

TEST_CASE("what an object rests on takes nothing from its outline, whichever way it slopes") {
  const std::string_view shape = GENERATE("cube", "cylinder", "cone");
  const int samples = GENERATE(1, 4);
  // A ramp, two walls and an overhang.
  const auto [about_x, about_z] = GENERATE(std::pair{0, 20}, std::pair{90, 0}, std::pair{0, -90}, std::pair{130, 0});
  CAPTURE(shape, samples, about_x, about_z);
  const double x = about_x * M_PI / 180;
  const double z = about_z * M_PI / 180;
  const std::string turned = fmt::format("rotation = [{}, 0, {}]\n", about_x, about_z);
  const std::string alone = PinholeCamera{{3, 2, 6}, {}, 40, 120, 120}.toml(samples, "#00f") +
                            fmt::format("[[objects]]\nshape = '{}'\nposition = [{}, {}, {}]\n", shape, -std::sin(z),
                                        std::cos(x) * std::cos(z), std::sin(x)) +
                            turned + outlined("width = 3");
  const Image expected = draw(alone);
  CHECK(red_area(expected) > 300);
  const Image resting =
      draw(alone + "[[objects]]\nshape = 'plane'\nscale = 2.5\nsegments = 7\n" + turned + std::string(kBlue));
  CHECK(compare(resting, expected).differing_pixels == 0);
}

TEST_CASE("what hides an object hides its outline") {
  const auto area = [](double z, double thickness) {
    return red_area(draw(
        flat_view(60, 60) + "[[objects]]\nshape = 'plane'\nscale = 99\nrotation = [90, 0, 0]\n" + std::string(kBlue) +
        fmt::format("[[objects]]\nshape = 'cube'\nposition = [30, 30, {}]\nscale = [20, 20, {}]\n", z, thickness) +
        outlined("width = 2")));
  };
  CHECK(area(0.1, 0.05) == Approx(160 * 2 + M_PI * 4).margin(4));
  CHECK(area(-0.3, 0.05) == 0);
  CHECK(area(-6, 5) == 0);
}

TEST_CASE("the foot of a hidden object does not show through a thin panel") {
  const Image image =
      draw(PinholeCamera{{1, 1.5, 6}, {}, 30, 120, 120}.toml(4, "#00f") +
           "[[objects]]\nshape = 'cube'\nscale = [3, 3, 0.02]\nposition = [0, 0, 0.02]\n" + std::string(kBlue) +
           "[[objects]]\nshape = 'cube'\nscale = 0.5\nposition = [0, 0, -0.5]\n" + outlined("width = 3"));
  CHECK(red_area(image) == 0);
}

TEST_CASE("bricks seen head-on have joints of one width") {
  // A T of joints: one along the picture, and one from its middle to the top or the bottom.
  const double side = GENERATE(-1, 1);
  std::string toml = flat_view(40, 40, 4);
  for (const auto& [x, y] : {std::pair{20.0, 20 - 50 * side}, {-30.0, 20 + 50 * side}, {70.0, 20 + 50 * side}}) {
    toml +=
        fmt::format("[[objects]]\nshape = 'cube'\nscale = 50\nposition = [{}, {}, 0]\n", x, y) + outlined("width = 3");
  }
  // The level line lies below its joint.
  CHECK(red_area(draw(toml)) == Approx(3 * 40 + 3 * (side > 0 ? 20 : 17)).margin(0.5));
}

TEST_CASE("flush blocks have an even line along each joint") {
  const double height = GENERATE(-3.0, 0.0, 0.6, 4.0);
  CAPTURE(height);
  const std::string view = PinholeCamera{{2.5, height, 6}, {}, 30, 160, 120}.toml(4, "#00f");
  // Wherever a block drawn alone has its line across the front of the wall, the wall has it too.
  std::string wall = view;
  std::vector<Image> blocks;
  for (const double x : {-0.5, 0.5}) {
    for (const double y : {-0.5, 0.5}) {
      const std::string block =
          fmt::format("[[objects]]\nshape = 'cube'\nscale = [0.5, 0.5, 0.001]\nposition = [{}, {}, 0]\n", x, y) +
          outlined("width = 3");
      blocks.push_back(draw(view + block));
      wall += fmt::format("[[objects]]\nshape = 'cube'\nscale = 0.5\nposition = [{}, {}, -0.5]\n", x, y) +
              outlined("width = 3");
    }
  }
  const Image image = draw(wall);
  // The eye is to the right, so of an upright joint it is the right-hand blocks' edge that is a silhouette.
  int joint = 0;
  CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
          const bool on_joint = (blocks[2](x, y).r == 255 && blocks[0](x, y).g == 255) ||
                                (blocks[3](x, y).r == 255 && blocks[1](x, y).g == 255);
          joint += on_joint ? 1 : 0;
          return on_joint && pixel.r < 128;
        }) == 0);
  CHECK(joint > 80);
}

TEST_CASE("two blocks that meet in an inside corner have one line there") {
  // Each is turned by 45 degrees, so the corner is a groove down the middle of the picture, or across it.
  const bool upright = GENERATE(true, false);
  std::string toml = flat_view(40, 40, 8);
  for (const double side : {-1, 1}) {
    const double middle = 20 + side * 50 * std::sqrt(2.0);
    toml += fmt::format("[[objects]]\nshape = 'cube'\nscale = 50\nposition = [{}, {}, 0]\nrotation = {}\n",
                        upright ? middle : 20, upright ? 20 : middle, upright ? "[0, 45, 0]" : "[45, 0, 0]") +
            outlined("width = 3");
  }
  CHECK(red_area(draw(toml)) == Approx(3 * 40).margin(1));
}

TEST_CASE("the fitted near and far planes do not cut an outline") {
  const auto [shape, height] = GENERATE(std::pair{"shape = 'cube'\nposition = [0, 1, 0]\n", 0.4},
                                        std::pair{"shape = 'plane'\nscale = 100\n", 2.0});
  const std::string view = PinholeCamera{{3, height, 7}, {0, 0.5, 0}, 35, 200, 120}.toml(4, "#00f");
  const std::string object = std::string("[[objects]]\n") + shape + outlined("width = 4");
  const double expected = red_area(draw(view + "near = 0.01\nfar = 10000\n" + object));
  CHECK(expected > 500);
  CHECK(red_area(draw(view + object)) == Approx(expected).margin(2));
}

TEST_CASE("in a part of 4,096 triangles or more, a tipped facet has no spur, but a real fold has its line") {
  // A hill seen from the side. `peak` is the height of one vertex on its near slope.
  const auto red_on_hill = [](float peak) {
    const std::array<std::array<float, 4>, 5> heights{
        {{5, 5, 5, 5}, {24, peak, 25, 25}, {29, 28, 27, 30}, {30, 33, 33, 33}, {5, 5, 5, 5}}};
    MeshData hill;
    for (std::uint32_t row = 0; row < 5; ++row) {
      for (std::uint32_t column = 0; column < 4; ++column) {
        hill.positions.push_back(
            {5 + 30 * static_cast<float>(column), heights[row][column], -40 * static_cast<float>(row)});
        if (const std::uint32_t a = 4 * row + column; row < 4 && column < 3) {
          hill.indices.insert(hill.indices.end(), {a, a + 1, a + 5, a, a + 5, a + 4});
        }
      }
    }
    make_fine(hill);
    const auto drawn = [&](std::string_view keys) {
      Scene scene = Scene::parse(flat_view(100, 60, 1, "#00f"));
      scene.add_mesh(hill, outlined(keys));
      return render(scene);
    };
    const Image bare = drawn("width = 0");
    const Image lined = drawn("width = 4, open_edges = false");
    CHECK(count_pixels(lined, [](int x, int y, Pixel pixel) { return x > 5 && x < 95 && y < 40 && pixel.r > 0; }) >=
          4 * 89);
    return count_pixels(lined, [&](int x, int y, Pixel pixel) { return pixel.r > 0 && bare(x, y).g > 0; });
  };
  CHECK(red_on_hill(30) == 0);
  CHECK(red_on_hill(50) > 20);
}

}  // namespace celrast::test

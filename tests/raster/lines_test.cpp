// Outlines and ink, measured in pixels.
#include "support/drawing.h"

namespace celrast::test {
namespace {

/// Of pure red lines on surfaces and backgrounds with no red.
double red_area(const Image& image) {
  double area = 0;
  for_each_pixel(image, [&](int, int, Pixel pixel) { area += pixel.r / 255.0; });
  return area;
}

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

constexpr std::string_view kInkMaterials =
    "[materials]\na = { shading = 'unlit', color = '#0f0' }\nb = { shading = 'unlit', color = '#00f' }\n";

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

TEST_CASE("ink has its width, and is antialiased even with one sample") {
  const double width = GENERATE(1.0, 2.0, 5.0, 16.0);
  const int supersample = GENERATE(1, 3);
  CAPTURE(width, supersample);
  const Image image = draw(
      flat_view(150, 140) + fmt::format("supersample = {}\n[ink]\ncolor = '#f00'\nwidth = {}\n", supersample, width) +
      std::string(kInkMaterials) + "[[objects]]\nshape = 'sphere'\nposition = [75, 70, 0]\nscale = 55\nmaterial = 'a'");
  CHECK(red_area(image) / (2 * M_PI * 55) == Approx(width).margin(0.35));
  CHECK(count_pixels(image, [](int, int, Pixel pixel) { return pixel.r > 30 && pixel.r < 225; }) > 250);
  CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
          return pixel.r > 0 && std::abs(std::hypot(x + 0.5 - 75, y + 0.5 - 70) - 55) > width / 2 + 1.5;
        }) == 0);
}

TEST_CASE("each kind of ink line is found by its own switch alone") {
  // Every scene fills the picture, and has one upright line down its middle.
  const auto card = [](double x, double z, double turn, std::string_view material) {
    return fmt::format(
        "[[objects]]\nshape = 'plane'\nscale = 40\nposition = [{}, 10, {}]\nrotation = [90, {}, 0]\nmaterial = '{}'\n",
        x, z, turn, material);
  };
  const std::vector<std::pair<std::string, std::string>> scenes{
      {"silhouettes", card(20, 0, 0, "a") + card(60, 20, 0, "a")},
      {"creases",
       "[[objects]]\nshape = 'cube'\nscale = 40\nposition = [20, 10, 0]\nrotation = [0, 45, 0]\nmaterial = 'a'\n"},
      {"material_borders", card(-20, 0, 0, "a") + card(60, 0, 0, "b")},
      {"intersections", card(20, 0, 15, "a") + card(20, 0, -15, "a")}};
  for (const auto& [kind, objects] : scenes) {
    for (const auto& other : scenes) {
      CAPTURE(kind, other.first);
      const Image image = draw(flat_view(40, 20) + fmt::format("[ink]\ncolor = '#f00'\n{} = false\n", other.first) +
                               std::string(kInkMaterials) + objects);
      CHECK(red_area(image) == Approx(kind == other.first ? 0 : 2 * 20).margin(1));
    }
  }
}

TEST_CASE("a floor at a grazing angle has no false ink") {
  const int segments = GENERATE(1, 300);
  const Image image =
      draw(PinholeCamera{{0, 0.05, 0}, {0.3, 0.05, -1}, 40, 200, 100}.toml() + "[ink]\ncolor = '#f00'\n" +
           std::string(kInkMaterials) +
           fmt::format("[[objects]]\nshape = 'plane'\nsegments = {}\nscale = 100\nmaterial = 'a'", segments));
  CHECK(image(100, 50).r > 200);
  CHECK(count_pixels(image, [](int, int y, Pixel pixel) { return y > 51 && pixel.r > 0; }) == 0);
}

}  // namespace celrast::test

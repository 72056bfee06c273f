// Ink lines, measured in pixels.
#include "lines.h"

namespace celrast::test {
namespace {

constexpr std::string_view kInkMaterials =
    "[materials]\na = { shading = 'unlit', color = '#0f0' }\nb = { shading = 'unlit', color = '#00f' }\n";

}  // namespace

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

TEST_CASE("flush blocks have no ink on their seam, even where samples fall exactly on it") {
  // Two blocks fill the picture. The side of the first, which is hidden in the second, faces the eye.
  const int sixteenths = GENERATE(2, 6, 10, 14);
  const auto blocks = [&](double step) {
    std::string toml = flat_view(40, 20) + "[ink]\ncolor = '#f00'\n" + std::string(kInkMaterials);
    for (const double side : {-1, 1}) {
      // Turned by the angle of a 3-4-5 triangle, with the seam at z = 0.
      const double out = side > 0 ? step - 50 : -50;
      toml += fmt::format(
          "[[objects]]\nshape = 'cube'\nscale = 50\nposition = [{}, 10, {}]\nrotation = [0, -36.86989764584402, "
          "0]\nmaterial = 'a'\n",
          20 + sixteenths / 16.0 + 40 * side - 0.6 * out, 30 * side + 0.8 * out);
    }
    return red_area(draw(toml));
  };
  CHECK(blocks(0) == 0);
  CHECK(blocks(-1) > 20);
}

}  // namespace celrast::test

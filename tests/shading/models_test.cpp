// What the conformance pictures leave out: anime, mtoon, ramp stops, and the rules that all models share.
#include "shading/material.h"
#include "shading/registry.h"
#include "support/drawing.h"

namespace celrast::test {
namespace {

constexpr int kSide = 101;
constexpr double kRadius = 48;
constexpr std::string_view kSideLight = "[[lights]]\ndirection = [-1, 0, 0]\n";

/// A ball that fills the picture, so that a pixel's place gives its normal. The ambient light is 0.2.
Image ball(std::string_view material, std::string_view lights = kSideLight, const std::filesystem::path& folder = {}) {
  return render(Scene::parse(
      std::string(lights.empty() ? "lights = []\n" : "") + flat_view(kSide, kSide) +
          fmt::format("[environment]\nambient = [0.2, 0.2, 0.2]\n{}\n[[objects]]\nshape = 'sphere'\nsegments = "
                      "256\nposition = [50.5, 50.5, 0]\nscale = {}\nmaterial = {{ {} }}\n",
                      lights, kRadius, material),
      folder));
}

/// The worst error over the ball. `truth` takes the normal, and gives nothing near an edge.
template <class Truth>
double worst_on_ball(const Image& image, const Truth& truth) {
  double worst = 0;
  int checked = 0;
  for_each_pixel(image, [&](int x, int y, Pixel pixel) {
    const double nx = (x - 50) / kRadius;
    const double ny = (50 - y) / kRadius;
    if (nx * nx + ny * ny < 0.9) {
      if (const std::optional<Double3> color = truth(Double3{nx, ny, std::sqrt(1 - nx * nx - ny * ny)})) {
        worst = std::max(worst, levels_off(pixel, *color));
        ++checked;
      }
    }
  });
  CHECK(checked > 2000);
  return worst;
}

Double3 grey(double level) { return {level, level, level}; }
double saturated(double x) { return std::clamp(x, 0.0, 1.0); }
std::optional<Double3> unless_near(double x, double edge, const Double3& color) {
  return std::abs(x - edge) < 0.04 ? std::nullopt : std::optional(color);
}

}  // namespace

TEST_CASE("anime at sharpness 0 is lambert") {
  const std::string_view banding = GENERATE("each", "sum");
  const auto scene = [](std::string_view material) {
    return draw(
        fmt::format("[image]\nwidth = 160\nheight = 120\n[environment]\nambient_ground = '#420'\n[[lights]]\ndirection "
                    "= [-1, -2, -1]\n"
                    "[[lights]]\ntype = 'point'\nposition = [-1, 1, 2]\ncolor = '#4af'\nintensity = "
                    "3\n[materials.m]\ncolor = '#c96'\n{}\n"
                    "[[objects]]\nshape = 'knot'\nmaterial = 'm'\n[[objects]]\nshape = 'plane'\nposition = [0, -1, "
                    "0]\nscale = 2\nmaterial = 'm'",
                    material));
  };
  const Image lambert = scene("shading = 'lambert'");
  CHECK(compare(scene(fmt::format("sharpness = 0\nbanding = '{}'", banding)), lambert, {.max_delta = 1}).matches);
  CHECK_FALSE(compare(scene("sharpness = 0.5"), lambert, {.max_delta = 1}).matches);
}

TEST_CASE("anime at sharpness 1 has two tones and an edge of one pixel, at the threshold") {
  const Image image = ball("color = [0.8, 0.8, 0.8], shade_color = [0.25, 0.5, 0], threshold = 0.3, gradient = 0");
  const Double3 shade{0.25, 0.5, 0};
  CHECK(worst_on_ball(image, [&](const Double3& n) {
          return unless_near(n.x, 0.3, (grey(0.2) + (n.x > 0.3 ? grey(1) : shade * 0.8)) * 0.8);
        }) < 0.6);
  int between = 0;
  for (int x = 10; x < 90; ++x) {
    between += image(x, 50).b != image(10, 50).b && image(x, 50).b != image(90, 50).b ? 1 : 0;
  }
  CHECK(between == 1);
}

TEST_CASE("anime's shade colour leaves a brightly lit surface grey") {
  const Pixel lit = ball("color = [0.2, 0.2, 0.2]", "[[lights]]\ndirection = [0, 0, -1]\nintensity = 3\n")(50, 50);
  CHECK((lit.r == lit.g && lit.g == lit.b && lit.r < 255));
}

TEST_CASE("anime's gradient, ramp, own ambient light, highlight and rim follow their formulas") {
  const std::string base = "color = [0.5, 0.5, 0.5], shade_color = '#000', ambient = [0.1, 0.1, 0.1], threshold = 0, ";
  CHECK(worst_on_ball(
            ball(base + "gradient = 0.5, ramp = [[0, '#f00'], [0.5, '#fff']]"),
            [](const Double3& n) -> std::optional<Double3> {
              const Double3 light = (n.x < 0 ? grey(0) : n.x < 0.5 ? Double3{1, 0, 0} : grey(1)) * (0.5 + 0.5 * n.x);
              return std::abs(n.x) < 0.04 ? std::nullopt : unless_near(n.x, 0.5, (grey(0.1) + light) * 0.5);
            }) < 1);
  const std::string_view front = "[[lights]]\ndirection = [0, 0, -1]\n";
  CHECK(worst_on_ball(ball(base + "gradient = 0, specular_color = [0.3, 0, 0], glossiness = 4, rim_color = [0, 0.2, "
                                  "0], rim_width = 0.6",
                           front),
                      [](const Double3& n) -> std::optional<Double3> {
                        const double lobe = std::pow(n.z, 4);
                        return std::abs(lobe - 0.5) < 0.06
                                   ? std::nullopt
                                   : unless_near(n.z, 0.6,
                                                 grey(0.55) + Double3{lobe > 0.5 ? 0.3 : 0, n.z < 0.6 ? 0.2 : 0, 0});
                      }) < 1);
}

TEST_CASE("anime's maps limit the highlight and the colour shifts") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "black.png", 1, 1, [](int, int) { return Pixel{0, 0, 0, 255}; });
  write_picture(folder.path() / "fifth.png", 1, 1, [](int, int) { return Pixel{51, 0, 0, 255}; });
  const auto same = [&](std::string_view a, std::string_view b) {
    return compare(ball(a, kSideLight, folder.path()), ball(b, kSideLight, folder.path()), {.max_delta = 1}).matches;
  };
  CHECK(same("color = '#333', specular_color = '#fff', specular_map = 'black.png'", "color = '#333'"));
  CHECK_FALSE(same("color = '#333', specular_color = '#fff'", "color = '#333'"));
  CHECK(same("color = '#333', specular_color = '#fff', glossiness = 100, gloss_map = 'fifth.png'",
             "color = '#333', specular_color = '#fff', glossiness = 20"));
  CHECK(same("color = '#c63', hue = 120", "color = '#3c6'"));
  CHECK(same("color = '#36c', hue = -180", "color = '#c93'"));
  CHECK(same("color = [0.8, 0.4, 0], saturation = 0.5, value = 0.5", "color = [0.4, 0.3, 0.2]"));
  CHECK(same("color = [1, 0, 0], hue = 240, hsv_mask = 'fifth.png'", "color = [0.8, 0, 0.2]"));
}

TEST_CASE("anime bands each light, or their sum") {
  const std::string_view two =
      "[[lights]]\ndirection = [-1, 0, -1]\nintensity = 0.3\n[[lights]]\ndirection = [1, 0, -1]\nintensity = 0.3\n";
  const std::string base = "color = [0.5, 0.5, 0.5], shade_color = '#000', gradient = 0, threshold = 0.3, banding = ";
  const Image each = ball(base + "'each'", two);
  CHECK(levels_off(each(50, 50), grey(0.4)) < 0.6);
  CHECK(levels_off(each(85, 50), grey(0.25)) < 0.6);
  CHECK(worst_on_ball(ball(base + "'sum'", two), [](const Double3& n) {
          const double sum = 0.3 * (saturated((n.z + n.x) / M_SQRT2) + saturated((n.z - n.x) / M_SQRT2));
          return unless_near(sum, 0.3, grey(sum > 0.3 ? 0.6 : 0.1));
        }) < 0.6);
}

TEST_CASE("a reflection is the same from six faces, either cross and a panorama") {
  // Surroundings whose colour is their direction.
  const auto color_of = [](const Double3& direction) {
    const Double3 c = (normalize(direction) * 0.5 + grey(0.5)) * 255 + grey(0.5);
    return Pixel{static_cast<std::uint8_t>(c.x), static_cast<std::uint8_t>(c.y), static_cast<std::uint8_t>(c.z), 255};
  };
  const auto on_face = [&](int face, int x, int y) {
    const double s = (x % 64 + 0.5) / 32 - 1;
    const double t = (y % 64 + 0.5) / 32 - 1;
    const std::array<Double3, 6> directions{
        {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}}};
    return face < 0 ? Pixel{} : color_of(directions[face]);
  };
  const TemporaryFolder folder;
  for (int face = 0; face < 6; ++face) {
    write_picture(folder.path() / fmt::format("{}.png", face), 64, 64,
                  [&](int x, int y) { return on_face(face, x, y); });
  }
  write_picture(folder.path() / "wide.png", 256, 192, [&](int x, int y) {
    return on_face(std::array{-1, 2, -1, -1, 1, 4, 0, 5, -1, 3, -1, -1}[y / 64 * 4 + x / 64], x, y);
  });
  write_picture(folder.path() / "tall.png", 192, 256, [&](int x, int y) {
    const int face = std::array{-1, 2, -1, 1, 4, 0, -1, 3, -1, -1, 5, -1}[y / 64 * 3 + x / 64];
    return face == 5 ? on_face(face, 191 - x, 255 - y) : on_face(face, x, y);
  });
  write_picture(folder.path() / "panorama.png", 256, 128, [&](int x, int y) {
    const double longitude = ((x + 0.5) / 128 - 1) * M_PI;
    const double latitude = (0.5 - (y + 0.5) / 128) * M_PI;
    return color_of({std::sin(longitude), std::tan(latitude), -std::cos(longitude)});
  });
  for (const std::string_view source :
       {"['0.png', '1.png', '2.png', '3.png', '4.png', '5.png']", "'wide.png'", "'tall.png'", "'panorama.png'"}) {
    INFO(source);
    const Image image =
        ball(fmt::format("color = '#000', reflection_color = '#fff', reflection = {}", source), "", folder.path());
    CHECK(worst_on_ball(image, [](const Double3& n) {
            return std::optional((n * (2 * n.z) - Double3{0, 0, 1}) * 0.5 + grey(0.5));
          }) < 10);
  }
}

TEST_CASE("a matcap is looked up by the normal") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "uv.png", 256, 256, [](int x, int y) {
    return Pixel{static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(255 - y), 0, 255};
  });
  const auto uv = [](const Double3& n) { return std::optional(Double3{0.5 + 0.495 * n.x, 0.5 + 0.495 * n.y, 0}); };
  CHECK(worst_on_ball(ball("color = '#000', matcap = 'uv.png'", "", folder.path()), uv) < 1.2);
  CHECK(worst_on_ball(ball("ambient = '#fff', matcap = 'uv.png', matcap_blend = 'multiply'", "", folder.path()), uv) <
        1.2);
  CHECK(worst_on_ball(
            ball("shading = 'mtoon', color = '#000', matcap = 'uv.png', rim_lighting_mix = 0", "", folder.path()), uv) <
        1.2);

  const Image glint = ball("color = '#000', matcap = 'eye_glint'", "");
  CHECK(glint(36, 33).r == 255);
  CHECK(glint(64, 33).r == 0);
  const Image band = ball("color = '#000', matcap = 'hair_band'", "");
  CHECK(band(50, 26).r > 50);
  CHECK(band(50, 50).r == 0);
}

TEST_CASE("mtoon follows its specification") {
  const Double3 base{0.7, 0.6, 0.2};
  const Double3 shade{0.1, 0.2, 0.3};
  const std::string keys =
      "shading = 'mtoon', color = [0.7, 0.6, 0.2], shade_color = [0.1, 0.2, 0.3], shading_shift = -0.2, shading_toony "
      "= 0.6, "
      "rim_color = [0, 0, 0.5], rim_power = 2, rim_lift = 0.1, rim_lighting_mix = 0.5";
  for (const bool legacy : {false, true}) {
    CHECK(worst_on_ball(ball(fmt::format("{}, legacy_lighting = {}", keys, legacy),
                             std::string(kSideLight) + "shadows = false\n"),
                        [&](const Double3& n) {
                          const double t = saturated((n.x - 0.2 + 1 - 0.6) / (2 * (1 - 0.6)));
                          Double3 color = base * 0.2 + shade + (base - shade) * t;
                          if (legacy) {
                            color = {std::min(color.x, base.x), std::min(color.y, base.y), std::min(color.z, base.z)};
                          }
                          return std::optional(color + Double3{0, 0, 0.5 * std::pow(saturated(1.1 - n.z), 2) * 1.1});
                        }) < 1);
  }
}

TEST_CASE("ramp stops hold up to the next, with antialiased steps") {
  const Image image =
      ball("shading = 'ramp', color = [0.5, 0.5, 0.5], ramp = [[0, '#000'], [0.6, '#00f'], [0.8, '#f00']]",
           "[[lights]]\ndirection = [-1, 0, 0]\nshadows = false\n");
  CHECK(levels_off(image(40, 50), grey(0.1)) < 0.6);
  CHECK(levels_off(image(70, 50), {0.1, 0.1, 0.6}) < 0.6);
  CHECK(levels_off(image(90, 50), {0.6, 0.1, 0.1}) < 0.6);
  // The second step is at x = 0.6 * 48 + 50 = 78.8, so 70% of pixel 79 lies beyond it.
  CHECK(levels_off(image(79, 50), {0.45, 0.1, 0.25}) < 3);
}

TEST_CASE("a light adds nothing where it does not reach, in every model") {
  for (const ShadingModelInfo& model : shading_models()) {
    INFO(model.name);
    const std::string material = fmt::format("shading = '{}', color = '#c96'", model.name);
    const Image one = ball(material);
    const std::string short_of_it = "[[lights]]\ntype = 'point'\nposition = [50, 50, 80]\nrange = 30\nintensity = 9\n";
    CHECK(compare(ball(material, std::string(kSideLight) + short_of_it), one).matches);
    if (model.name == "mtoon" || model.name == "ramp") {
      continue;  // By their definitions these give each light a say in the shade.
    }
    const Image two = ball(material, std::string(kSideLight) + "[[lights]]\ndirection = [-1, -0.1, 0]\n");
    CHECK(count_pixels(two, [&](int x, int y, Pixel pixel) { return x < 40 && pixel != one(x, y); }) == 0);
  }
}

TEST_CASE("vertex colours tint every model but mtoon, unless switched off") {
  const MeshData triangle{
      .positions = {{-9, -9, 0}, {30, -9, 0}, {-9, 30, 0}}, .indices = {0, 1, 2}, .colors = {3, {1, 0.6F, 0.2F, 1}}};
  const auto pixel = [&](std::string_view material) {
    return render(
        Scene::parse("lights = []\nenvironment.ambient = '#fff'\n" + flat_view(2, 2)).add_mesh(triangle, material))(0,
                                                                                                                    0);
  };
  CHECK(pixel("material = { shading = 'lambert' }") == Pixel{255, 153, 51, 255});
  CHECK(pixel("material = { shading = 'lambert', vertex_colors = false }") == Pixel{255, 255, 255, 255});
  CHECK(pixel("material = { shading = 'mtoon' }") == Pixel{255, 255, 255, 255});
}

TEST_CASE("a normal map leans the right way on a ball, mirrored or not") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "lean.png", 1, 1, [](int, int) { return Pixel{191, 159, 232, 255}; });
  const Double3 lean = normalize(Double3{191, 159, 232} * (2.0 / 255) - grey(1));
  for (const double mirror : {1.0, -1.0}) {
    const Image image = render(Scene::parse(
        flat_view(kSide, kSide) +
            fmt::format(
                "[[objects]]\nshape = 'sphere'\nsegments = 256\nposition = [50.5, 50.5, 0]\nscale = [{}, 48, 48]\n"
                "material = {{ shading = 'normals', normal_map = 'lean.png' }}",
                48 * mirror),
        folder.path()));
    CHECK(worst_on_ball(image, [&](const Double3& n) {
            const Double3 east = normalize(cross({0, 1, 0}, n));
            return std::optional((east * (lean.x * mirror) + cross(n, east) * lean.y + n * lean.z) * 0.5 + grey(0.5));
          }) < 1.5);
  }
}

}  // namespace celrast::test

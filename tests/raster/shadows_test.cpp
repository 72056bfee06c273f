// Cast shadows against ray casting.
#include "oracle.h"
#include "simd/isa.h"

namespace celrast::test {
namespace {

/// White in the light, however weak, and black in shadow.
constexpr std::string_view kTwoTone =
    "[environment]\nambient = '#000'\n[materials.m]\nshading = 'stepped'\nsteps = 1\nstep_width = 1\nshadow_tint = "
    "'#000'\nspecular_size = 0\n";

struct Lamp {
  std::string toml;
  Double3 place;  ///< Far away for a directional light.
};

Lamp sun(const Double3& direction) {
  return {fmt::format("[[lights]]\ndirection = [{}, {}, {}]\n", direction.x, direction.y, direction.z),
          direction * -1e7};
}

Lamp lamp(std::string_view type, const Double3& p, std::string_view keys = "") {
  return {
      fmt::format("[[lights]]\ntype = '{}'\nposition = [{}, {}, {}]\nrange = 1000\n{}\n", type, p.x, p.y, p.z, keys),
      p};
}

/// A box on the floor, turned about Y, as faces for the oracle and as an object.
struct Boxes {
  std::vector<Face> faces;
  std::string toml;

  void add(double x, double z, const Double3& half, double degrees) {
    toml += fmt::format(
        "[[objects]]\nshape = 'cube'\nmaterial = 'm'\nposition = [{}, {}, {}]\nscale = [{}, {}, {}]\nrotation = [0, "
        "{}, 0]\n",
        x, half.y, z, half.x, half.y, half.z, degrees);
    const double c = std::cos(degrees / 180 * M_PI);
    const double s = std::sin(degrees / 180 * M_PI);
    const Affine place{{c, 0, -s}, {0, 1, 0}, {s, 0, c}, {x, half.y, z}};
    const std::array<Double3, 8> corners = Box{-half, half}.corners();
    for (const std::array<int, 3> side : {std::array{0, 1, 2}, {4, 1, 2}, {0, 1, 4}, {2, 1, 4}, {0, 2, 4}, {1, 2, 4}}) {
      const auto at = [&](int offset) { return place.point(corners[side[0] + offset]); };
      faces.push_back({{at(0), at(side[1]), at(side[2])}});
      faces.push_back({{at(side[1] + side[2]), at(side[1]), at(side[2])}});
    }
  }

  void add_floor(double size) {
    toml += fmt::format("[[objects]]\nshape = 'plane'\nmaterial = 'm'\nscale = {}\n", size);
    faces.push_back({{Double3{-size, 0, -size}, {size, 0, -size}, {-size, 0, size}}});
    faces.push_back({{Double3{size, 0, size}, {size, 0, -size}, {-size, 0, size}}});
  }
};

bool is_lit(const std::vector<Face>& faces, const PinholeCamera& camera, const Lamp& light, double x, double y) {
  const Double3 ray = camera.ray(x, y);
  const std::vector<Hit> hits = cast(faces, camera.position, ray, 0, 1e9);
  if (hits.empty()) {
    return false;
  }
  const Double3 point = camera.position + ray * (hits.front().distance * (1 - 1e-9));
  return cast(faces, point, light.place - point, 0, 1).empty();
}

/// Pixels that are not purely lit or purely dark, though the truth is the same at every corner within a pixel of them.
void check_against_rays(const Boxes& boxes, const PinholeCamera& camera, const Lamp& light) {
  const Image image = draw(camera.toml(4) + std::string(kTwoTone) + light.toml + boxes.toml);
  Image truth(camera.width + 3, camera.height + 3, PixelFormat::kRgb, {});
  for_each_pixel(
      truth, [&](int x, int y, Pixel) { truth(x, y).r = is_lit(boxes.faces, camera, light, x - 1, y - 1) ? 1 : 0; });
  std::array<int, 2> sure{};
  CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
          int lit = 0;
          for (int i = 0; i < 16; ++i) {
            lit += truth(x + i % 4, y + i / 4).r;
          }
          if (lit % 16 != 0) {
            return false;
          }
          ++sure[lit / 16];
          if (lit == 0 ? pixel.r <= 40 : pixel.r >= 215) {
            return false;
          }
          // A sliver of shadow may pass between the corners.
          for (int i = 0; i < 64; ++i) {
            const int row = i / 8;
            if (is_lit(boxes.faces, camera, light, x + (i % 8 + 0.5) / 8, y + (row + 0.5) / 8) != (lit != 0)) {
              return false;
            }
          }
          UNSCOPED_INFO("pixel " << x << ", " << y << " is " << +pixel.r);
          return true;
        }) == 0);
  CHECK(std::min(sure[0], sure[1]) > 300);
}

}  // namespace

TEST_CASE("all three types of light cast the shadows that rays do") {
  const Lamp light = GENERATE(sun({-1, -1.3, 0.6}), sun({1, -0.45, -0.3}), lamp("point", {0.1, 1.3, 0.2}),
                              lamp("spot", {4, 9, -3}, "direction = [-4, -9, 3]\nangle = 100"),
                              lamp("spot", {0.3, 2.6, 0}, "direction = [0, -1, 0]\nangle = 170"));
  INFO(light.toml);
  Boxes boxes;
  boxes.add(-1.2, 0.3, {0.4, 0.4, 0.4}, 25);
  boxes.add(1.1, 0.9, {0.5, 0.35, 0.03}, -10);
  boxes.add(0.4, -1.3, {0.3, 0.9, 0.3}, 50);
  boxes.add_floor(3.5);
  check_against_rays(boxes, {{1, 4.5, 5}, {0, 0.2, 0}, 35, 144, 100}, light);
}

TEST_CASE("casters in one another's shadow leave the shadow that rays do") {
  // Pages leave out what is hidden from the light, so each box is mostly, but not wholly, behind the one before.
  Boxes boxes;
  for (int i = 0; i < 5; ++i) {
    boxes.add(1.6 - 0.7 * i, 0.15 * (i % 3), {0.15, 1.2 - 0.17 * i, 0.9}, -8.0 * i);
  }
  boxes.add_floor(3.5);
  check_against_rays(boxes, {{-2, 4.5, 5}, {0, 0.2, 0}, 35, 144, 100}, sun({-1, -0.9, 0.2}));
}

TEST_CASE("shadows are right both near the camera and a hundred times farther") {
  Boxes boxes;
  boxes.add(0.1, 0, {0.05, 0.1, 0.05}, 30);
  boxes.add(3, -9, {0.8, 1, 0.8}, 10);
  boxes.add(8, -100, {12, 20, 12}, 0);
  boxes.add_floor(300);
  check_against_rays(boxes, {{0, 0.4, 1}, {0, 0.1, -0.5}, 40, 144, 100}, sun({-1, -0.8, 0.7}));
}

TEST_CASE("a small figure on a vast floor has a straight, antialiased shadow") {
  // A wall's shadow seen from above, at angles from almost level to diagonal. Summing each column finds its edge.
  const double degrees = GENERATE(1.0, 7.0, 22.0, 40.0);
  const double floor = GENERATE(100.0, 10000.0);
  const double rise = GENERATE(1.0, 0.25);  // Of the light: 45 and 14 degrees.
  Boxes boxes;
  boxes.add(0, -1, {2, rise / 2, 0.01}, degrees);
  boxes.add_floor(floor);
  const Image image = draw(
      "[image]\nwidth = 80\nheight = 120\ncolor_space = 'gamma'\n[camera]\nprojection = 'orthographic'\nposition = [0, "
      "5, 0]\n"
      "target = [0, 0, 0]\nup = [0, 0, -1]\northo_height = 0.6\n" +
      std::string(kTwoTone) + sun({0, -rise, 1}).toml + boxes.toml);
  const double slope = std::tan(degrees / 180 * M_PI);
  double least = 1e9;
  double most = -1e9;
  int grey = 0;
  for (int x = 0; x < image.width(); ++x) {
    double lit = 0;
    for (int y = 0; y < image.height(); ++y) {
      lit += image(x, y).r / 255.0;
      grey += image(x, y).r > 25 && image(x, y).r < 230 ? 1 : 0;
    }
    const double error = lit - (60 - 2 / std::cos(degrees / 180 * M_PI) + (x + 0.5 - 40) * slope);
    least = std::min(least, error);
    most = std::max(most, error);
  }
  CAPTURE(degrees, floor, rise, least, most, grey);
  CHECK(most - least < 0.6);
  CHECK(std::abs(most + least) / 2 < 1.5);
  CHECK(grey > image.width() / 2);
  CHECK(grey < image.width() * 2);
}

TEST_CASE("a ball does not shadow itself, however few its polygons") {
  const int segments = GENERATE(8, 12, 24, 200);
  const Lamp light = GENERATE(sun({-1, -0.4, -0.3}), sun({0.2, -1, 0.5}), lamp("point", {-3, 2, 1}));
  CAPTURE(segments, light.toml);
  // The second ball, out of sight, gives the light a map in which the first is drawn.
  Scene scene = Scene::parse(PinholeCamera{{0, 1, 4}, {}, 35, 160, 160}.toml(4) + std::string(kTwoTone) + light.toml +
                             fmt::format("[[objects]]\nshape = 'sphere'\nsegments = {}\nmaterial = 'm'\n", segments));
  const Double3 behind = normalize(light.place) * -3;
  const Double3 aside = normalize(cross(behind, {0, 0, 1})) * 9;
  scene.add_mesh(mesh_of({{{aside - behind * 0.5, aside + Double3{0, 0, 0.1} - behind * 0.5, aside + behind}},
                          {{behind - aside, behind - aside * 1.1, behind * 1.1 - aside}}}),
                 "material = 'm'");
  const Image shadowed = render(scene);
  const Image plain = render(scene.set("lights.0.shadows", "false"));
  CHECK(count_pixels(plain, [](int, int, Pixel pixel) { return pixel.r == 255; }) > 2000);
  CHECK(compare(shadowed, plain, {.max_delta = 24}).differing_pixels == 0);
}

TEST_CASE("a closed room that is lit from outside is dark") {
  const std::string_view shape = GENERATE("cube", "sphere");
  const Lamp light = GENERATE(sun({0.2, -0.3, -1}), lamp("point", {-1, 1, 4}));
  Scene scene = Scene::parse(PinholeCamera{{0, 0, 0.5}, {0, 0, -1}, 50, 40, 40}.toml(4) + std::string(kTwoTone) +
                             "double_sided = true\n" + light.toml +
                             fmt::format("[[objects]]\nshape = '{}'\nmaterial = 'm'\n", shape));
  const auto lit_pixels = [&] {
    return count_pixels(render(scene), [](int, int, Pixel pixel) { return pixel.r > 0; });
  };
  CHECK(lit_pixels() == 0);
  scene.set("lights.0.shadows", "false");
  CHECK(lit_pixels() == 40 * 40);
}

TEST_CASE("no light leaks in at the corners of a closed room") {
  const Lamp light = GENERATE(sun({0.5, -0.7, -0.6}), sun({0.5, 0.3, 0.6}), lamp("point", {-3, 2, 1}));
  const int samples = GENERATE(1, 4, 8);
  CAPTURE(light.toml, samples);
  const Image image =
      draw(PinholeCamera{{0.5, 0.2, 0.8}, {-0.6, -0.5, -1}, 80, 160, 120}.toml(samples) + std::string(kTwoTone) +
           "double_sided = true\n" + light.toml + "[[objects]]\nshape = 'cube'\nmaterial = 'm'\n");
  CHECK(count_pixels(image, [](int, int, Pixel pixel) { return pixel.r > 0; }) == 0);
}

TEST_CASE("no light passes under a back-lit card, but through the holes in its mask") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "half.png", 16, 1, [](int x, int) {
    return Pixel{255, 255, 255, static_cast<std::uint8_t>(x < 8 ? 255 : 0)};
  });
  const Lamp light = GENERATE(sun({0, -0.5, 1}), sun({0, -2, 1}), lamp("point", {0, 4, -5}));
  const auto [card, masked] = GENERATE(std::pair{"shape = 'plane'\nrotation = [90, 0, 0]\n", false},
                                       std::pair{"shape = 'plane'\nrotation = [90, 0, 0]\n", true},
                                       std::pair{"shape = 'plane'\nrotation = [90, 0, 0]\nsegments = 9\n", false},
                                       std::pair{"shape = 'cube'\nscale = [1, 1, 0.001]\n", false});
  CAPTURE(light.toml, card, masked);
  // The picture holds nothing but the card's foot and the shadow before it.
  const Image image = render(Scene::parse(
      PinholeCamera{{0.6, 3, 4}, {}, 4, 160, 60}.toml(4) + std::string(kTwoTone) + light.toml +
          "[[objects]]\nshape = 'plane'\nscale = 9\nmaterial = 'm'\n[[objects]]\nposition = [0, 1, 0]\n" + card +
          fmt::format("material = {{ shading = 'unlit', color = '#000', texture = 'half.png', texture_filter = "
                      "'nearest', alpha_mode = '{}' }}\n",
                      masked ? "mask" : "opaque"),
      folder.path()));
  CHECK(count_pixels(image, [](int x, int, Pixel pixel) { return x < 70 && pixel.r > 0; }) == 0);
  const int right = masked ? 255 : 0;
  CHECK(count_pixels(image, [&](int x, int, Pixel pixel) { return x > 90 && pixel.r != right; }) == 0);
}

TEST_CASE("the holes in a mask stay clear at its foot") {
  // A rail just above the floor, on a card that stands on the floor.
  const TemporaryFolder folder;
  write_picture(folder.path() / "rail.png", 1, 100, [](int, int y) {
    return Pixel{255, 255, 255, static_cast<std::uint8_t>(y < 96 ? 255 : 0)};
  });
  const Image image =
      render(Scene::parse("[image]\nwidth = 40\nheight = 40\n[camera]\nprojection = 'orthographic'\nposition = [0, 5, "
                          "0.05]\ntarget = [0, 0, 0]\n"
                          "up = [0, 0, -1]\northo_height = 0.8\n" +
                              std::string(kTwoTone) + sun({0, -1, 1}).toml +
                              "[[objects]]\nshape = 'plane'\nscale = 9\nmaterial = 'm'\n[[objects]]\nshape = "
                              "'plane'\nposition = [0, 1, 0]\nrotation = [90, 0, 0]\n"
                              "material = { texture = 'rail.png', texture_filter = 'nearest', texture_wrap = 'clamp', "
                              "alpha_mode = 'mask' }\n",
                          folder.path()));
  // The foot is on row 20, and the gap lets 4 pixels of light through.
  CHECK(count_pixels(image, [](int, int y, Pixel pixel) { return y >= 21 && y < 23 && pixel.r < 255; }) == 0);
  CHECK(count_pixels(image, [](int, int y, Pixel pixel) { return y > 26 && pixel.r > 0; }) == 0);
}

TEST_CASE("in a part of 4,096 triangles or more, a coarse saddle has no teeth of shadow") {
  // y = x z is straight along x, so light that travels that way casts nothing on it. Its facets do.
  const int side = GENERATE(3, 4, 6);
  const double slope = GENERATE(-0.1, 0.15, 0.3);
  CAPTURE(side, slope);
  MeshData saddle;
  for (int row = 0; row <= side; ++row) {
    for (int column = 0; column <= side; ++column) {
      // The grid is turned, so that its edges run up and down the saddle.
      const double u = 2.0 * column / side - 1;
      const double v = 2.0 * row / side - 1;
      const Float3 p = to_float({0.7 * (u + v), 0.49 * (v * v - u * u), 0.7 * (v - u)});
      const Float3 normal = to_float(normalize(Double3{-p.z, 1, -p.x}));
      saddle.positions.push_back({p.x, p.y, p.z});
      saddle.normals.push_back({normal.x, normal.y, normal.z});
      if (const auto a = static_cast<std::uint32_t>(row * (side + 1) + column); row < side && column < side) {
        const std::uint32_t below = a + side + 1;
        saddle.indices.insert(saddle.indices.end(), {a, below, a + 1, a + 1, below, below + 1});
      }
    }
  }
  make_fine(saddle);
  Scene scene = Scene::parse(PinholeCamera{{0, 5, 0.5}, {}, 30, 240, 240}.toml(4) +
                             "[environment]\nambient = '#000'\n" + sun({-1, -slope, 0}).toml);
  scene.add_mesh(saddle, "material = { shade_color = '#000' }");
  const Image shadowed = render(scene);
  for (const Isa isa : supported_isas()) {
    CHECK(compare(render(scene, {.isa = isa}), shadowed).differing_pixels == 0);
  }
  const Image plain = render(scene.set("lights.0.shadows", "false"));
  CHECK(count_pixels(plain, [](int, int, Pixel pixel) { return pixel.r > 128; }) > 5000);
  CHECK(compare(shadowed, plain, {.max_delta = 24}).differing_pixels == 0);
}

TEST_CASE("a lamp casts its shadows whatever its range") {
  Lamp light = lamp(GENERATE("point", "spot"), {0.4, 2.5, 0.2}, "direction = [0, -1, 0]\nangle = 105");
  light.toml.replace(light.toml.find("1000"), 4, GENERATE("1e7", "1e14"));
  Boxes boxes;
  boxes.add(-0.7, 0.3, {0.4, 0.4, 0.4}, 25);
  boxes.add_floor(1.6);
  check_against_rays(boxes, {{1, 4.5, 5}, {0, 0.2, 0}, 35, 144, 100}, light);
}

TEST_CASE("objects out of view that cast no shadow leave the shadows as they are") {
  Boxes boxes;
  for (int i = 0; i < 10; ++i) {
    boxes.add(0.5 * i - 2.3, i % 3 - 1, {0.15, 0.2 + 0.02 * i, 0.15}, 20 * i);
  }
  boxes.add_floor(4);
  std::string scene = PinholeCamera{{1, 4.5, 5}, {0, 0.2, 0}, 35, 144, 100}.toml(4) + std::string(kTwoTone) +
                      sun({-1, -1.3, 0.6}).toml + boxes.toml;
  const Image alone = draw(scene);
  for (int i = 0; i < 9; ++i) {
    scene += fmt::format("[[objects]]\nshape = 'cube'\nposition = [{}, 9, 20]\nscale = 2\n{}\n", 5 * i - 20,
                         i % 2 == 0 ? "cast_shadows = false" : "material = { alpha_mode = 'blend' }");
  }
  CHECK(compare(draw(scene), alone).differing_pixels == 0);
}

TEST_CASE("a light past the budget of shadow memory casts the same shadow") {
  // Black lights change no pixel, but their maps take as much room as any.
  const auto after_black_lights = [](int count) {
    std::string scene = PinholeCamera{{1, 4.5, 5}, {0, 0.2, 0}, 35, 144, 100}.toml(4);
    for (int i = 0; i < count; ++i) {
      scene += lamp("point", {0.1 * i - 2, 4, 2}, "intensity = 0\nshadow_resolution = 1500").toml;
    }
    return draw(scene + lamp("point", {-2, 4, 1}).toml +
                "[[objects]]\nshape = 'knot'\nposition = [0, 1, 0]\nmaterial = { shading = 'lambert' }\n"
                "[[objects]]\nshape = 'plane'\nscale = 3\nmaterial = { shading = 'lambert' }\n");
  };
  CHECK(compare(after_black_lights(48), after_black_lights(0)).differing_pixels == 0);
}

TEST_CASE("masks, blending and the object's switches decide what casts and receives") {
  const TemporaryFolder folder;
  write_picture(folder.path() / "half.png", 16, 1, [](int x, int) {
    return Pixel{255, 255, 255, static_cast<std::uint8_t>(x < 8 ? 255 : 0)};
  });
  // A card out of sight above the floor. Its left half is solid.
  const auto left_and_right = [&](std::string_view card, std::string_view floor = "") {
    const Image image = render(
        Scene::parse(PinholeCamera{{0, 2, 0.1}, {}, 30, 40, 20}.toml() + std::string(kTwoTone) + sun({0, -1, 0}).toml +
                         fmt::format("[[objects]]\nshape = 'plane'\nmaterial = 'm'\nscale = 9\n{}\n[[objects]]\nshape "
                                     "= 'plane'\nposition = [0, 3, 0]\n{}",
                                     floor, card),
                     folder.path()));
    return std::pair<int, int>{image(17, 10).r, image(22, 10).r};
  };
  CHECK(left_and_right("material = { texture = 'half.png' }") == std::pair{0, 0});
  CHECK(left_and_right("material = { texture = 'half.png', alpha_mode = 'mask' }") == std::pair{0, 255});
  CHECK(left_and_right("material = { alpha_mode = 'blend' }") == std::pair{255, 255});
  CHECK(left_and_right("rotation = [180, 0, 0]") == std::pair{0, 0});
  CHECK(left_and_right("cast_shadows = false") == std::pair{255, 255});
  CHECK(left_and_right("", "receive_shadows = false") == std::pair{255, 255});
}

}  // namespace celrast::test

// Fill, depth, clipping, interpolation and blending against the oracle, on seeded random triangles.
#include <map>

#include "oracle.h"
#include "simd/isa.h"

namespace celrast::test {
namespace {

constexpr std::string_view kBothSides = "material = { shading = 'unlit', double_sided = true }";
constexpr std::string_view kGlass = "material = { shading = 'unlit', double_sided = true, alpha_mode = 'blend' }";

Double3 random_color(Random& random) {
  return {random.between(0.1, 1), random.between(0.1, 1), random.between(0.1, 1)};
}

/// Faces at only four depths, so that many are equally deep.
std::vector<Face> flat_faces(Random& random, std::string_view kind, int width, int height) {
  const std::map<std::string_view, double> reaches{{"sub-pixel", 0.9}, {"few pixels", 2.5}, {"on samples", 6},
                                                   {"random", 40},     {"sliver", 40},      {"huge", 300},
                                                   {"vast", 2000}};
  const double reach = reaches.at(kind);
  const double grid = kind == "on samples" ? 2 : 256;
  std::vector<Face> faces(reach >= 300 ? 5 : 37);
  for (Face& face : faces) {
    const Double3 middle{random.between(0, width), random.between(0, height), static_cast<double>(random.below(4))};
    for (Double3& corner : face.corners) {
      corner = middle + Double3{random.between(-reach, reach), random.between(-reach, reach), 0};
    }
    if (kind == "sliver") {
      face.corners[2] =
          (face.corners[0] + face.corners[1]) * 0.5 + Double3{random.between(-0.3, 0.3), random.between(-0.3, 0.3), 0};
    }
    for (Double3& corner : face.corners) {
      corner = {std::round(corner.x * grid) / grid, std::round(corner.y * grid) / grid, corner.z};
    }
    face.colors.fill(random_color(random));
  }
  return faces;
}

std::vector<Face> faces_round_the_camera(Random& random, double size) {
  std::vector<Face> faces(9);
  for (Face& face : faces) {
    for (int i = 0; i < 3; ++i) {
      face.corners[i] =
          to_double(to_float({random.between(-size, size), random.between(-size, size), random.between(-7, 5)}));
      face.colors[i] = random_color(random);
    }
  }
  return faces;
}

/// The hits at a pixel's centre, unless an edge is so near that snapping could change them.
std::optional<std::vector<Hit>> clear_hits(const std::vector<Face>& faces, const PinholeCamera& camera, int x, int y) {
  const auto at = [&](double dx, double dy) {
    return cast(faces, camera.position, camera.ray(x + 0.5 + dx, y + 0.5 + dy), 0.5, 9);
  };
  const std::vector<Hit> hits = at(0, 0);
  for (const auto& [dx, dy] : {std::pair{-0.02, -0.02}, {0.02, -0.02}, {-0.02, 0.02}, {0.02, 0.02}}) {
    const std::vector<Hit> others = at(dx, dy);
    if (!std::equal(hits.begin(), hits.end(), others.begin(), others.end(),
                    [](const Hit& a, const Hit& b) { return a.face == b.face; })) {
      return std::nullopt;
    }
  }
  return hits;
}

}  // namespace

TEST_CASE("fill and depth order are exactly the oracle's") {
  const std::string_view kind = GENERATE("random", "sliver", "sub-pixel", "few pixels", "huge", "on samples");
  const int samples = GENERATE(1, 4, 8);
  for (std::uint32_t seed = 0; seed < (samples == 1 ? 6U : 2U); ++seed) {
    CAPTURE(kind, samples, seed);
    Random random(seed * 100 + samples);
    const int width = 65 + random.below(20);
    const int height = 65 + random.below(6);
    const bool double_sided = seed % 2 == 0;
    const std::vector<Face> faces = flat_faces(random, kind, width, height);
    Scene scene = Scene::parse(flat_view(width, height, samples));
    scene.add_mesh(mesh_of(faces), double_sided ? kBothSides : "material = { shading = 'unlit' }");
    const Image image = render(scene);
    CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
            return levels_off(pixel, flat_pixel(faces, height, x, y, samples, double_sided)) > 0.51;
          }) == 0);
    for (const Isa isa : supported_isas()) {
      CHECK(compare(render(scene, {.isa = isa}), image).matches);
    }
  }
}

TEST_CASE("triangles whose edge functions pass 32 bits are filled as the oracle fills them") {
  constexpr int kWidth = 3000;  // So that the guard band leaves them whole.
  constexpr int kHeight = 5;
  const int samples = GENERATE(1, 4);
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    CAPTURE(samples, seed);
    Random random(seed);
    const std::vector<Face> faces = flat_faces(random, "vast", kWidth, kHeight);
    Scene scene = Scene::parse(flat_view(kWidth, kHeight, samples));
    const Image image = render(scene.add_mesh(mesh_of(faces), kBothSides));
    CHECK(count_pixels(image, [](int, int, Pixel pixel) { return pixel.r > 0; }) > 100);
    CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
            return levels_off(pixel, flat_pixel(faces, kHeight, x, y, samples, true)) > 0.51;
          }) == 0);
  }
}

TEST_CASE("faces that fail the alpha test hide nothing, and the rest keep their order") {
  const std::string_view kind = GENERATE("random", "few pixels");
  const int samples = GENERATE(1, 4);
  CAPTURE(kind, samples);
  constexpr int kSide = 24;
  Random random(samples);
  const std::vector<Face> faces = flat_faces(random, kind, kSide, kSide);
  MeshData mesh = mesh_of(faces);
  std::vector<Face> solid;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (random.below(2) == 0) {
      solid.push_back(faces[i]);
    } else {
      mesh.colors[3 * i][3] = mesh.colors[3 * i + 1][3] = mesh.colors[3 * i + 2][3] = 0;
    }
  }
  Scene scene = Scene::parse(flat_view(kSide, kSide, samples));
  scene.add_mesh(mesh, "material = { shading = 'unlit', double_sided = true, alpha_mode = 'mask' }");
  for (const Isa isa : supported_isas()) {
    CHECK(count_pixels(render(scene, {.isa = isa}), [&](int x, int y, Pixel pixel) {
            return levels_off(pixel, flat_pixel(solid, kSide, x, y, samples, true)) > 0.51;
          }) == 0);
  }
}

TEST_CASE("clipped and crossing triangles show what a ray meets, opaque or blended") {
  const double size = GENERATE(3.0, 200.0);
  const float alpha = GENERATE(1.0F, 0.4F);
  const PinholeCamera camera{{0.2, 0.1, 3}, {0, 0, 0}, 60, 71, 45};
  int drawn = 0;
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    CAPTURE(size, alpha, seed);
    Random random(seed);
    const std::vector<Face> faces = faces_round_the_camera(random, size);
    Scene scene = Scene::parse(camera.toml() + "near = 0.5\nfar = 9\n");
    scene.add_mesh(mesh_of(faces, alpha), alpha < 1 ? kGlass : kBothSides);
    CHECK(count_pixels(render(scene), [&](int x, int y, Pixel pixel) {
            const std::optional<std::vector<Hit>> hits = clear_hits(faces, camera, x, y);
            if (!hits) {
              return false;
            }
            Double3 color;
            for (std::size_t i = hits->size(); i-- > 0;) {
              color = color * (1 - alpha) + (*hits)[i].color * alpha;
            }
            drawn += hits->empty() ? 0 : 1;
            return levels_off(pixel, color) > 1;
          }) == 0);
  }
  CHECK(drawn > 3 * camera.width * camera.height);
}

TEST_CASE("a closed mesh has no hole and no double hit") {
  // From inside, every sample meets the half-clear surface exactly once. The near plane cuts the flattened ones
  // outside the picture.
  const std::string_view shape =
      GENERATE("shape = 'cube'", "shape = 'sphere'\nsegments = 7", "shape = 'sphere'\nsegments = 300");
  const int samples = GENERATE(1, 4, 8);
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    CAPTURE(shape, samples, seed);
    Random random(seed);
    const PinholeCamera camera{
        {0, 0, 0}, {random.between(-1, 1), random.between(-1, 1), 1}, random.between(5, 120), 151, 97};
    const Image image =
        draw(camera.toml(samples) +
             fmt::format("near = 0.001\nfar = 1000\n[[objects]]\n{}\nscale = [{}, 1, 30]\n", shape, 1 + seed * seed) +
             "material = { shading = 'unlit', color = '#ffffff64', double_sided = true, alpha_mode = 'blend' }");
    CHECK(count_pixels(image, [](int, int, Pixel pixel) { return pixel.r != 0x64; }) == 0);
  }
}

TEST_CASE("supersampling is the mean of the larger picture") {
  const int n = GENERATE(2, 3, 4);
  const std::string objects = "[[objects]]\nshape = 'knot'\nmaterial = { shading = 'normals' }";
  const Image small = draw(PinholeCamera{{0, 1, 3}, {}, 35, 75, 53}.toml(4, "#fff") + objects);
  const Image large = draw(PinholeCamera{{0, 1, 3}, {}, 35, 75 * n, 53 * n}.toml(4, "#fff") + objects);
  const Image averaged = render(Scene::parse(PinholeCamera{{0, 1, 3}, {}, 35, 75, 53}.toml(4, "#fff") + objects)
                                    .set("image.supersample", std::to_string(n)));
  CHECK_FALSE(compare(averaged, small).matches);
  CHECK(count_pixels(averaged, [&](int x, int y, Pixel pixel) {
          Double3 sum;
          for (int i = 0; i < n * n; ++i) {
            const Pixel part = large(x * n + i % n, y * n + i / n);
            sum = sum + Double3{part.r / 255.0, part.g / 255.0, part.b / 255.0};
          }
          return levels_off(pixel, sum * (1.0 / (n * n))) > 1;
        }) == 0);
}

TEST_CASE("a render queue orders blended layers before depth does") {
  const auto layers = [](int queue) {
    const std::string card =
        "[[objects]]\nshape = 'plane'\nrotation = [90, 0, 0]\nscale = 99\nposition = [0, 0, {}]\nmaterial = {{ shading "
        "= 'unlit', alpha_mode = 'blend', {} }}\n";
    return draw(flat_view(4, 4, 4, "transparent") + fmt::format(fmt::runtime(card), 1, "color = [1, 0, 0, 0.5]") +
                fmt::format(fmt::runtime(card), 0, fmt::format("color = [0, 0, 1, 0.5], render_queue = {}", queue)))(1,
                                                                                                                     1);
  };
  CHECK(layers(0) == Pixel{170, 0, 85, 191});
  CHECK(layers(1) == Pixel{85, 0, 170, 191});
}

TEST_CASE("the depth, normal and id passes hold what a ray meets") {
  const PinholeCamera camera{{0, 2, 4}, {0, 0, 0}, 40, 61, 41};
  const std::string scene = camera.toml(4) +
                            "near = 1\nfar = 11\n[[objects]]\nshape = 'plane'\n[[objects]]\nshape = 'cube'\nscale = "
                            "0.2\nposition = [1.5, 0, 0]";
  const Image depth = draw(scene, {.pass = Pass::kDepth});
  const Image normal = draw(scene, {.pass = Pass::kNormal});
  const Image id = draw(scene, {.pass = Pass::kId});
  for (const int y : {17, 20, 25}) {
    const double distance = -camera.position.y / camera.ray(30.5, y + 0.5).y;
    CHECK(depth(30, y).r * 256 + depth(30, y).g == Approx(1 + 65534 * (11 - distance) / 10).margin(3));
    CHECK(normal(30, y) == Pixel{128, 255, 128, 255});
    CHECK(id(30, y) == id(30, 20));
  }
  CHECK(depth(0, 0) == Pixel{0, 0, 0, 255});
  CHECK(normal(0, 0).a == 0);
  CHECK(id(0, 0) == Pixel{0, 0, 0, 255});
  CHECK(id(49, 20) != id(30, 20));
  CHECK(id(49, 20) != id(0, 0));
}

}  // namespace celrast::test

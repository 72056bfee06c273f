// Shapes, edges, normals, tangents, polygons, textures and the cache.
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <map>
#include <numbers>
#include <numeric>
#include <random>
#include <thread>

#include "assets/mesh/polygon.h"
#include "assets/models.h"
#include "assets/texture/picture.h"

namespace celrast::test {
namespace {

constexpr double kPi = std::numbers::pi;

Loaded shape(std::string_view name, int segments = 0, const Pose& pose = {}) {
  return Loaded(AssetCache().shape(name, segments), pose);
}

std::size_t count_edges(const Mesh& mesh, std::uint32_t kind) {
  return std::count(mesh.across_edges().begin(), mesh.across_edges().end(), kind);
}

/// The shape's positions and faces alone, with every third triangle turned over if `miswound`.
std::string bare_obj(const Mesh& mesh, bool miswound = false) {
  std::string text;
  for (const Float4& p : mesh.positions) {
    text += "v " + std::to_string(p.x) + " " + std::to_string(p.y) + " " + std::to_string(p.z) + "\n";
  }
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    const std::size_t turn = miswound && i % 9 == 0 ? 1 : 0;
    text += 'f';
    for (const std::size_t corner : {i, i + 1 + turn, i + 2 - turn}) {
      text.append(" ").append(std::to_string(mesh.indices[corner] + 1));
    }
    text += '\n';
  }
  return text;
}

double trefoil_length() {
  const auto at = [](int degrees) {
    const double t = degrees * kPi / 180;
    return Double3{2 * std::sin(2 * t) - std::sin(t), 2 * std::cos(2 * t) + std::cos(t), 1.1 * std::sin(3 * t)} * 0.28;
  };
  double sum = 0;
  for (int degrees = 0; degrees < 360; ++degrees) {
    sum += length(at(degrees + 1) - at(degrees));
  }
  return sum;
}

TEST_CASE("the solid shapes are closed, face outward and have their volumes") {
  const auto [name, volume] = GENERATE(table<const char*, double>({{"sphere", 4 * kPi / 3},
                                                                   {"cube", 8},
                                                                   {"cylinder", 2 * kPi},
                                                                   {"cone", 2 * kPi / 3},
                                                                   {"capsule", kPi / 4 + kPi / 6},
                                                                   {"torus", 2 * kPi * kPi * 0.7 * 0.09},
                                                                   {"knot", kPi * 0.16 * 0.16 * trefoil_length()}}));
  CAPTURE(name);
  const Loaded solid = shape(name);
  CHECK(solid.volume() == Approx(volume).epsilon(0.01));
  CHECK(count_edges(solid.mesh(), Mesh::kOpenEdge) == 0);
  const std::vector<std::uint32_t>& across = solid.mesh().across_edges();
  const auto is_twin = [](std::uint32_t entry) { return (entry & Mesh::kTwinBit) != 0; };
  CHECK(std::count_if(across.begin(), across.end(), is_twin) == std::ssize(across) / 2);
  double least_agreement = 1;
  double least_uv_area = 1;
  for (std::size_t corner = 0; corner < solid.mesh().indices.size(); corner += 3) {
    const auto uv = [&](std::size_t i) { return solid.at_corner(&Mesh::uvs, corner + i); };
    least_uv_area = std::min(least_uv_area, cross(uv(1) - uv(0), uv(2) - uv(0)).z);
    least_agreement =
        std::min(least_agreement, dot(normalize(solid.area(corner / 3)), solid.at_corner(&Mesh::normals, corner)));
  }
  CHECK(least_agreement > 0.99);
  CHECK(least_uv_area > 0);  // No picture is mirrored.
  CHECK(shape(name, 3).volume() > 0);
}

TEST_CASE("shapes take their detail from segments") {
  CHECK(shape("knot", 100).info.triangles == 100'000);
  const Loaded plane = shape("plane", 3);
  CHECK(count_edges(plane.mesh(), Mesh::kOpenEdge) == 12);
  CHECK(plane.area(0) == Near(0, 4.0 / 18, 0));
  CHECK(plane.corner(0) == Near(-1, 0, 1));
  CHECK(plane.at_corner(&Mesh::uvs, 0) == Near(0, 0, 0));
  CHECK_THROWS_WITH(shape("sphere", 2), has_text("from 3 to"));
  CHECK_THROWS_WITH(shape("knot", 100'000), has_text("not 100000"));
}

TEST_CASE("across_edges agrees with a search by position") {
  Mesh mesh = shape("torus", 130).mesh();  // Several blocks of work, and seams.
  mesh.indices.resize(mesh.indices.size() - 300);
  const auto triangles = static_cast<std::uint32_t>(mesh.indices.size() / 3);
  mesh.parts = {{0, 1000}, {1000, triangles - 1000}};
  const auto place = [&](std::size_t corner, std::size_t step) {
    const Float4& p = mesh.positions[mesh.indices[corner / 3 * 3 + (corner + step) % 3]];
    return std::array{p.x, p.y, p.z};
  };
  std::map<std::array<std::array<float, 3>, 2>, std::size_t> corners;
  for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner) {
    corners[{place(corner, 0), place(corner, 1)}] = corner;
  }
  std::vector<std::uint32_t> expected(mesh.indices.size(), Mesh::kOpenEdge);
  for (std::size_t corner = 0; corner < expected.size(); ++corner) {
    if (const auto twin = corners.find({place(corner, 1), place(corner, 0)}); twin != corners.end()) {
      const std::size_t other = twin->second;
      const bool listed = corner < other || (corner < 3000) != (other < 3000);
      expected[corner] = static_cast<std::uint32_t>(other / 3 * 3 + (other + 2) % 3) | (listed ? 0 : Mesh::kTwinBit);
    }
  }
  CHECK((mesh.across_edges() == expected));
}

TEST_CASE("the two sides of a sheet are not taken for a fold") {
  const Loaded sheet = load_text("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 3 2 1\nf 1 3 4\nf 4 3 1\n");
  CHECK(sheet.corner(sheet.mesh().across_edges()[2]) == Near(0, 1, 0));
  CHECK(sheet.at_corner(&Mesh::normals, 0) == Near(0, 0, 1));
  CHECK(sheet.at_corner(&Mesh::normals, 3) == Near(0, 0, -1));
}

TEST_CASE("only what cannot shadow itself is called convex") {
  const auto is_convex = [](Mesh mesh, std::size_t triangles_removed) {
    mesh.indices.resize(mesh.indices.size() - 3 * triangles_removed);
    mesh.parts = {{0, static_cast<std::uint32_t>(mesh.indices.size() / 3)}};
    measure_parts(mesh);
    return mesh.parts[0].convex;
  };
  CHECK(is_convex(shape("plane", 40).mesh(), 5));
  CHECK(is_convex(shape("sphere", 16).mesh(), 0));
  CHECK_FALSE(is_convex(shape("cube").mesh(), 2));
  CHECK_FALSE(is_convex(shape("torus", 8).mesh(), 0));
}

TEST_CASE("generated normals are smooth on a ball, however it is wound") {
  const bool miswound = GENERATE(false, true);
  const Loaded ball = load_text("a.obj", bare_obj(shape("sphere", 32).mesh(), miswound));
  double worst = 0;
  for (std::size_t corner = 0; corner < ball.mesh().indices.size(); ++corner) {
    const double side = miswound && corner % 9 < 3 ? -1 : 1;
    worst = std::max(worst, length(ball.at_corner(&Mesh::normals, corner) - ball.corner(corner) * side));
  }
  CHECK(worst < 0.01);
}

TEST_CASE("generated normals keep creases, unless smooth or flat ones are asked for") {
  const std::string can = bare_obj(shape("cylinder", 12).mesh());
  const Loaded creased = load_text("a.obj", can);
  const Loaded flat = load_text("a.obj", can, {.normals = NormalMode::kFlat});
  for (std::size_t corner = 0; corner < creased.mesh().indices.size(); ++corner) {
    const Double3 p = creased.corner(corner);
    const Double3 face = normalize(creased.area(corner / 3));
    REQUIRE(creased.at_corner(&Mesh::normals, corner) ==
            Near(std::abs(face.y) > 0.5 ? face : Double3{p.x, 0, p.z}, 1e-4));
    REQUIRE(flat.at_corner(&Mesh::normals, corner) == Near(face, 1e-4));
  }
  const Loaded cube = shape("cube", 0, {.normals = NormalMode::kSmooth});
  for (std::size_t corner = 0; corner < 36; ++corner) {
    REQUIRE(cube.at_corner(&Mesh::normals, corner) == Near(normalize(cube.corner(corner)), 1e-6));
  }
}

TEST_CASE("a mesh comes out the same on any number of threads") {
  const ModelFolder folder;
  const auto file = folder.write("a.obj", bare_obj(shape("knot", 50).mesh(), true));
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, 7);
  const auto load_on = [&](int threads) {
    return tbb::task_arena(threads).execute([&] {
      const auto mesh = pose_model(*AssetCache().model(file), {.tangents = true}).instances.at(0).mesh;
      return bytes_of(mesh->positions) + bytes_of(mesh->normals) + bytes_of(mesh->tangents) + bytes_of(mesh->indices) +
             bytes_of(mesh->across_edges());
    });
  };
  CHECK((load_on(1) == load_on(7)));
}

TEST_CASE("tangents follow u round a curved surface") {
  const Loaded torus = shape("torus", 48, {.tangents = true});
  double worst = 0;
  for (std::size_t i = 0; i < torus.mesh().positions.size(); ++i) {
    const Float4& p = torus.mesh().positions[i];
    const Float4& tangent = torus.mesh().tangents.at(i);
    const bool on_seam = torus.mesh().uvs[i].x == 0 || torus.mesh().uvs[i].x == 1;
    const double error = length(to_double(tangent) - normalize(Double3{p.z, 0, -p.x})) + std::abs(tangent.w - 1);
    worst = std::max(worst, on_seam ? error - kPi / 48 : error);
  }
  CHECK(worst < 0.005);
}

TEST_CASE("tangents split where the uvs are mirrored") {
  const Loaded wings = load_text("a.obj",
                                 "v 0 0 0\nv 0 1 0\nv 1 0 0\nv -1 0 0\nvt 0 0\nvt 0 1\nvt 1 0\n"
                                 "f 1/1 3/3 2/2\nf 1/1 2/2 4/3\n",
                                 {.tangents = true});
  for (std::size_t corner = 0; corner < 6; ++corner) {
    const Float4& tangent = wings.mesh().tangents.at(wings.mesh().indices[corner]);
    CHECK(to_double(tangent) == Near(corner < 3 ? 1 : -1, 0, 0));
    CHECK(cross(Double3{0, 0, 1}, to_double(tangent)) * tangent.w == Near(0, 1, 0));
  }
}

/// Whether the triangles all face as the polygon does. They always add up to it, so they then cover it exactly.
bool is_covered(const std::vector<Float4>& outline, const Double3& facing) {
  std::vector<std::uint32_t> vertices(outline.size());
  std::iota(vertices.begin(), vertices.end(), 0U);
  Triangulator triangulator;
  const auto triangles = triangulator(outline, vertices);
  bool covered = triangles.size() == 3 * (outline.size() - 2);
  for (std::size_t i = 0; i < triangles.size(); i += 3) {
    const auto point = [&](std::size_t corner) { return to_double(outline[triangles[i + corner]]); };
    covered = covered && dot(cross(point(1) - point(0), point(2) - point(0)), facing) >= 0;
  }
  return covered;
}

TEST_CASE("concave polygons are covered exactly") {
  std::mt19937 random(7);
  const auto between = [&](unsigned low, unsigned high) { return static_cast<float>(low + random() % (high - low)); };
  for (int trial = 0; trial < 300; ++trial) {
    CAPTURE(trial);
    std::vector<Float4> star;
    const int corners = trial == 0 ? 5000 : 4 + trial % 40;
    for (int i = 0; i < corners; ++i) {
      const double radius = between(10, 100);
      star.push_back(
          to_float4({0, radius * std::sin(2 * kPi * i / corners), radius * std::cos(2 * kPi * i / corners)}));
    }
    REQUIRE(is_covered(star, {-1, 0, 0}));
    // Bars on a grid, with many corners in line and some repeated.
    std::vector<Float4> bars{{0, 0, 0}, {12, 0, 0}};
    for (int x = 12; x > 0; --x) {
      const float height = between(1, 4);
      bars.insert(bars.end(), {{static_cast<float>(x), height, 0}, {static_cast<float>(x - 1), height, 0}});
    }
    std::rotate(bars.begin(), bars.begin() + trial % 26, bars.end());
    REQUIRE(is_covered(bars, {0, 0, 1}));
  }
  const std::vector<Float4> frame{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}};
  CHECK(is_covered(frame, {0, 0, 1}));
}

Texture::Texel texel(const Texture& texture, int level, int x, int y) {
  return texture.texels.at(texture.level_start[level] + (y + 1) * (std::max(1, texture.width >> level) + 2) + x + 1);
}

TEST_CASE("a texture runs from the bottom, inside a border that follows its wraps") {
  const Picture picture{2, 2, {1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 4, 0, 0, 0}};
  const Texture texture(picture, {false, Wrap::kRepeat, Wrap::kClamp});
  std::vector<int> reds;
  for (int y = -1; y <= 2; ++y) {
    for (int x = -1; x <= 2; ++x) {
      reds.push_back(texel(texture, 0, x, y)[0] / 128);
    }
  }
  CHECK(reds == std::vector{4, 3, 4, 3, 4, 3, 4, 3, 2, 1, 2, 1, 2, 1, 2, 1});
}

TEST_CASE("mipmaps average decoded texels, and alpha is never decoded") {
  const Picture picture{2, 2, {255, 128, 0, 128, 0, 128, 0, 128, 0, 128, 0, 128, 0, 128, 0, 128}};
  const Texture texture(picture, {.decode_srgb = true});
  REQUIRE(texture.levels == 2);
  CHECK(texel(texture, 1, 0, 0) == Texture::Texel{32640 / 4, 7046, 0, 128 * 128});
}

TEST_CASE("the mipmaps of an odd size lose no texel") {
  Picture picture{7, 5, {}, std::vector<std::uint16_t>(std::size_t{4} * 35)};
  picture.rgba16[4 * GENERATE(0, 6, 17, 34)] = 35'000;
  const Texture texture(picture, {});
  REQUIRE(texture.levels == 3);
  CHECK(texel(texture, 2, 0, 0)[0] == Approx(1000.0 * Texture::kFull / 65535).margin(1));
}

TEST_CASE("a picture that is damaged or too large is refused") {
  using namespace std::string_literals;
  const std::string whole = tga({1, 2, 3, 4, 5, 6, 7, 8});
  CHECK(decode_picture(whole).rgba8 == std::vector<std::uint8_t>{3, 2, 1, 4, 7, 6, 5, 8});
  CHECK_THROWS_WITH(decode_picture(whole.substr(0, whole.size() - 2)), has_text("cut short"));
  CHECK_THROWS_WITH(decode_picture("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\1\0\0\0\1\0\0\x08\2\0\0\0"s),
                    has_text("65536x65536"));
  CHECK_THROWS_WITH(decode_picture("DDS |"), has_text("DDS"));
  CHECK_THROWS_WITH(decode_picture("anything else at all"), has_text("not a PNG"));
}

TEST_CASE("the cache loads once for all threads, and again when the file changes") {
  const ModelFolder folder;
  const auto file = folder.write("a.obj", bare_obj(shape("knot", 30).mesh()));
  AssetCache cache;
  std::array<std::shared_ptr<const Model>, 4> models;
  {
    std::vector<std::jthread> threads;
    threads.reserve(models.size());
    for (auto& model : models) {
      threads.emplace_back([&cache, &file, &model] { model = cache.model(file); });
    }
  }
  CHECK(std::count(models.begin(), models.end(), cache.model(folder.path() / "." / "a.obj")) == 4);
  const Pose pose{.tangents = true};
  CHECK(pose_model(*models[0], pose).instances[0].mesh == pose_model(*models[0], pose).instances[0].mesh);
  folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  CHECK(model_info(*cache.model(file)).triangles == 1);
}

TEST_CASE("the cache forgets the least recently used, but nothing that is in use") {
  AssetCache cache(1'000'000);  // Two and a half of these.
  const std::weak_ptr<const Model> first = cache.shape("knot", 28);
  const std::weak_ptr<const Model> second = cache.shape("knot", 29);
  cache.shape("knot", 28);
  const auto held = cache.shape("knot", 30);
  CHECK_FALSE(first.expired());
  CHECK(second.expired());
  cache.shape("knot", 60);
  CHECK(cache.shape("knot", 30) == held);
}

}  // namespace
}  // namespace celrast::test

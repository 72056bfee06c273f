#include "assets/model/shapes.h"

#include <algorithm>
#include <array>

#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "base/portable_math.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace {

using portable::cos_degrees;
using portable::sin_degrees;

struct Point {
  Double3 position;
  Double3 normal;
  double u = 0;
  double v = 0;
};

/// Adds a grid of quads whose columns run to the right and whose rows run upward, seen from the front.
/// Triangles that a pole squeezes to a line are left out.
template <class PointAt>
void add_grid(Mesh& mesh, int columns, int rows, const PointAt& point_at) {
  const auto first = static_cast<std::uint32_t>(mesh.positions.size());
  const auto height = static_cast<std::uint32_t>(rows) + 1;
  const std::size_t count = first + std::size_t{height} * (columns + 1);
  for (std::vector<Float4>* values : {&mesh.positions, &mesh.normals, &mesh.uvs}) {
    make_room(*values, count);
    values->resize(count);
  }
  for_each_block(count - first, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Point point = point_at(static_cast<int>(i / height), static_cast<int>(i % height));
      mesh.positions[first + i] = to_float4(point.position);
      mesh.normals[first + i] = to_float4(point.normal);
      mesh.uvs[first + i] = to_float4({point.u, point.v, 0});
    }
  });
  make_room(mesh.indices, mesh.indices.size() + std::size_t{6} * columns * rows);
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      const std::uint32_t left = first + column * height + row;
      const std::uint32_t right = left + height;
      if (mesh.positions[left] != mesh.positions[right]) {
        mesh.indices.insert(mesh.indices.end(), {left, right, right + 1});
      }
      if (mesh.positions[left + 1] != mesh.positions[right + 1]) {
        mesh.indices.insert(mesh.indices.end(), {left, right + 1, left + 1});
      }
    }
  }
}

double share(int index, int count) { return static_cast<double>(index) / count; }

/// The sine and cosine at each of `count` steps round a circle and once more, exactly as at the start.
std::vector<std::pair<double, double>> circle(int count, double start_degrees = 0) {
  std::vector<std::pair<double, double>> steps;
  for (int i = 0; i <= count; ++i) {
    const double angle = start_degrees + 360.0 * (i % count) / count;
    steps.emplace_back(sin_degrees(angle), cos_degrees(angle));
  }
  return steps;
}

/// Turns a profile about Y. In the profile x is the radius; the seam is at the back, so u = 0.5 faces +Z.
void add_lathe(Mesh& mesh, int segments, const std::vector<Point>& profile, bool is_cap = false) {
  const auto around = circle(segments, 180);
  add_grid(mesh, segments, static_cast<int>(profile.size()) - 1, [&](int column, int row) {
    const auto [sine, cosine] = around[column];
    const Point& p = profile[row];
    const Double3 position{p.position.x * sine, p.position.y, p.position.x * cosine};
    const Double3 normal{p.normal.x * sine, p.normal.y, p.normal.x * cosine};
    return is_cap ? Point{position, normal, 0.5 + position.x / 2, 0.5 - normal.y * position.z / 2}
                  : Point{position, normal, share(column, segments), p.v};
  });
}

void add_cap(Mesh& mesh, int segments, double y) {
  const Point centre{{0, y, 0}, {0, y, 0}};
  const Point rim{{1, y, 0}, {0, y, 0}};
  add_lathe(mesh, segments, y < 0 ? std::vector{centre, rim} : std::vector{rim, centre}, true);
}

/// Adds an arc to a profile, from one latitude to another, with v running between two values.
void add_arc(std::vector<Point>& profile, int steps, const Double3& centre, double radius,
             std::pair<double, double> degrees, std::pair<double, double> v) {
  for (int i = 0; i <= steps; ++i) {
    const double angle = degrees.first + (degrees.second - degrees.first) * i / steps;
    const Double3 normal{cos_degrees(angle), sin_degrees(angle), 0};
    profile.push_back({centre + normal * radius, normal, 0, v.first + (v.second - v.first) * i / steps});
  }
}

void add_square(Mesh& mesh, int segments, const Double3& centre, const Double3& right, const Double3& up) {
  add_grid(mesh, segments, segments, [&](int column, int row) {
    const auto offset = [&](int index) { return share(2 * index - segments, segments); };
    return Point{centre + right * offset(column) + up * offset(row), cross(right, up), share(column, segments),
                 share(row, segments)};
  });
}

void sphere(Mesh& mesh, int segments) {
  std::vector<Point> profile;
  add_arc(profile, std::max(2, segments / 2), {}, 1, {-90, 90}, {0, 1});
  add_lathe(mesh, segments, profile);
}

void cube(Mesh& mesh, int segments) {
  for (const Double3& normal :
       std::array<Double3, 6>{{{0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}}}) {
    const Double3 up = normal.y == 0 ? Double3{0, 1, 0} : Double3{0, 0, -normal.y};
    add_square(mesh, segments, normal, cross(up, normal), up);
  }
}

void plane(Mesh& mesh, int segments) { add_square(mesh, segments, {}, {1, 0, 0}, {0, 0, -1}); }

void cylinder(Mesh& mesh, int segments) {
  add_lathe(mesh, segments, {{{1, -1, 0}, {1, 0, 0}, 0, 0}, {{1, 1, 0}, {1, 0, 0}, 0, 1}});
  add_cap(mesh, segments, -1);
  add_cap(mesh, segments, 1);
}

void cone(Mesh& mesh, int segments) {
  // In rings: one long triangle to the tip would bend the normals and shear the uvs.
  const int rings = std::max(1, segments / 8);
  std::vector<Point> profile;
  for (int ring = 0; ring <= rings; ++ring) {
    const double radius = share(rings - ring, rings) * share(rings - ring, rings);
    profile.push_back({{radius, 1 - 2 * radius, 0}, normalize(Double3{2, 1, 0}), 0, 1 - radius});
  }
  add_lathe(mesh, segments, profile);
  add_cap(mesh, segments, -1);
}

void capsule(Mesh& mesh, int segments) {
  constexpr double kCapShare = 0.3055;  // Of the profile's length.
  std::vector<Point> profile;
  add_arc(profile, std::max(1, segments / 4), {0, -0.5, 0}, 0.5, {-90, 0}, {0, kCapShare});
  add_arc(profile, std::max(1, segments / 4), {0, 0.5, 0}, 0.5, {0, 90}, {1 - kCapShare, 1});
  add_lathe(mesh, segments, profile);
}

void torus(Mesh& mesh, int segments) {
  std::vector<Point> profile;
  add_arc(profile, std::max(3, segments / 2), {0.7, 0, 0}, 0.3, {-180, 180}, {0, 1});
  add_lathe(mesh, segments, profile);
}

/// A tube round a trefoil knot, facing +Z, with 5 * segments steps along it.
void knot(Mesh& mesh, int segments) {
  constexpr double kScale = 0.28;
  constexpr double kDepth = 1.1;
  constexpr double kTube = 0.16;
  const int steps = 5 * segments;
  const auto turn = circle(steps);
  std::vector<Affine> frames;
  for (int step = 0; step <= steps; ++step) {
    const auto [sin1, cos1] = turn[step];
    const auto [sin2, cos2] = turn[2 * step % steps];
    const auto [sin3, cos3] = turn[3 * step % steps];
    const Double3 centre{2 * sin2 - sin1, 2 * cos2 + cos1, kDepth * sin3};
    const Double3 along = normalize(Double3{4 * cos2 - cos1, -4 * sin2 - sin1, 3 * kDepth * cos3});
    const Double3 outward = normalize(cross({0, 0, 1}, along));
    frames.push_back({outward, cross(outward, along), {}, centre * kScale});
  }
  const auto ring = circle(segments, 180);
  add_grid(mesh, steps, segments, [&](int column, int row) {
    const Double3 normal = frames[column].vector({ring[row].second, ring[row].first, 0});
    return Point{frames[column].origin + normal * kTube, normal, share(column, steps), share(row, segments)};
  });
}

struct Shape {
  std::string_view name;
  void (*build)(Mesh&, int);
  int default_segments;
  int least_segments;
  bool convex;
};

constexpr std::array<Shape, 8> kShapes{{{"sphere", sphere, 96, 3, true},
                                        {"cube", cube, 1, 1, true},
                                        {"plane", plane, 1, 1, true},
                                        {"cylinder", cylinder, 96, 3, true},
                                        {"cone", cone, 96, 3, true},
                                        {"capsule", capsule, 80, 3, true},
                                        {"torus", torus, 112, 3, false},
                                        {"knot", knot, 64, 3, false}}};

}  // namespace

std::span<const std::string_view> shape_names() {
  static constexpr auto kNames = [] {
    std::array<std::string_view, kShapes.size()> names;
    std::transform(kShapes.begin(), kShapes.end(), names.begin(), [](const Shape& shape) { return shape.name; });
    return names;
  }();
  return kNames;
}

Model make_shape(std::string_view name, int segments) {
  const auto* shape = std::find_if(kShapes.begin(), kShapes.end(), [&](const Shape& s) { return s.name == name; });
  if (shape == kShapes.end()) {
    throw Error("unknown shape \"" + std::string(name) + "\"" + did_you_mean(name, shape_names()));
  }
  segments = segments == 0 ? shape->default_segments : segments;
  if (segments < shape->least_segments || segments > limits::kSegments) {
    throw Error("the segments of a " + std::string(name) + " must be from " + std::to_string(shape->least_segments) +
                " to " + std::to_string(limits::kSegments) + ", not " + std::to_string(segments));
  }
  Mesh mesh;
  shape->build(mesh, segments);
  sanitize_vertices(mesh, nullptr);
  Box bounds;
  for (const Float4& position : mesh.positions) {
    bounds.add(to_double(position));
  }
  mesh.parts.push_back({0, static_cast<std::uint32_t>(mesh.indices.size() / 3), 0, bounds, shape->convex});

  Model model;
  model.info.format = "shape";
  model.materials.push_back({"default"});
  model.meshes.push_back({std::make_shared<const Mesh>(std::move(mesh))});
  model.nodes.emplace_back().mesh = 0;
  summarize(model);
  return model;
}

}  // namespace celrast

// Generated normals on machined parts, against the normals of the true surfaces.
#include "assets/mesh/normals.h"
#include "support/catch.h"

namespace celrast::test {
namespace {

/// A point of a profile, with the true normal of the surface that leads to it, at its start and its end.
struct ProfileStep {
  Float2 to;
  double from_degrees;  ///< 0 is outwards, and 90 is up.
  double to_degrees;
};

/// Turns a profile (radius, height) about Y. Returns the greatest error of a generated normal, in degrees.
double worst_normal_error(Float2 start, const std::vector<ProfileStep>& profile, int sides) {
  Mesh mesh;
  std::vector<Double3> truth;
  const auto add = [&](Float2 point, double degrees, int side) {
    const double turn = 2 * M_PI * (side % sides) / sides;
    const Double3 outwards{std::cos(turn), 0, -std::sin(turn)};
    mesh.indices.push_back(static_cast<std::uint32_t>(mesh.positions.size()));
    mesh.positions.push_back(to_float4(outwards * point.x + Double3{0, point.y, 0}));
    truth.push_back(outwards * std::cos(degrees / 180 * M_PI) + Double3{0, std::sin(degrees / 180 * M_PI), 0});
  };
  for (const ProfileStep& step : profile) {
    for (int side = 0; side < sides; ++side) {
      add(start, step.from_degrees, side);
      add(start, step.from_degrees, side + 1);
      add(step.to, step.to_degrees, side + 1);
      add(start, step.from_degrees, side);
      add(step.to, step.to_degrees, side + 1);
      add(step.to, step.to_degrees, side);
    }
    start = step.to;
  }
  complete_normals(mesh, NormalMode::kAuto, {}, nullptr);
  double least = 1;
  for (std::size_t corner = 0; corner < truth.size(); ++corner) {
    least = std::min(least, dot(truth[corner], to_double(mesh.normals[mesh.indices[corner]])));
  }
  return std::acos(least) * 180 / M_PI;
}

}  // namespace

TEST_CASE("a washer's chamfers stay sharp, its faces flat and its bore round") {
  const int sides = GENERATE(16, 48, 1500);
  const std::vector<ProfileStep> profile{{{10, 0}, -90, -90}, {{10, 3}, 0, 0},    {{9, 4}, 45, 45},
                                         {{4, 4}, 90, 90},    {{2, 2}, 135, 135}, {{2, 0}, 180, 180}};
  CHECK(worst_normal_error({2, 0}, profile, sides) < 0.5);
}

TEST_CASE("a fillet is smooth, and does not tilt the flat face that it runs into") {
  std::vector<ProfileStep> profile{{{20, 0}, -90, -90}, {{20, 0.5F}, 0, 0}};
  for (int step = 1; step <= 6; ++step) {
    const double angle = step * M_PI / 12;
    profile.push_back({{static_cast<float>(18 + 2 * std::cos(angle)), static_cast<float>(0.5 + 2 * std::sin(angle))},
                       15.0 * (step - 1),
                       15.0 * step});
  }
  const double flat = GENERATE(3, 12);
  profile.push_back({{static_cast<float>(flat), 2.5F}, 90, 90});
  profile.push_back({{static_cast<float>(flat), 0}, 180, 180});
  // Where the fillet meets the wall, both are curved, and the mean of their facets is a quarter of a step off.
  CHECK(worst_normal_error({static_cast<float>(flat), 0}, profile, 64) < 4);
}

TEST_CASE("a coarse prism between flat ends is still round") {
  const int sides = GENERATE(7, 8, 12);
  CHECK(worst_normal_error({1, 0}, {{{3, 0}, -90, -90}, {{3, 2}, 0, 0}, {{1, 2}, 90, 90}, {{1, 0}, 180, 180}}, sides) <
        0.5);
}

}  // namespace celrast::test

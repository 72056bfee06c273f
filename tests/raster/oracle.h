// The truth that the rasterizer is held to, in the plainest code: no tiles, no vectors, no clipping.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "support/drawing.h"

namespace celrast::test {

struct Face {
  std::array<Double3, 3> corners;
  std::array<Double3, 3> colors;
};

inline MeshData mesh_of(const std::vector<Face>& faces, float alpha = 1) {
  MeshData mesh;
  for (const Face& face : faces) {
    for (int i = 0; i < 3; ++i) {
      const Float3 p = to_float(face.corners[i]);
      const Float3 color = to_float(face.colors[i]);
      mesh.indices.push_back(static_cast<std::uint32_t>(mesh.positions.size()));
      mesh.positions.push_back({p.x, p.y, p.z});
      mesh.normals.push_back({0, 0, 1});
      mesh.colors.push_back({color.x, color.y, color.z, alpha});
    }
  }
  return mesh;
}

/// Makes a mesh a small piece of a fine one. The rest is out of sight.
inline void make_fine(MeshData& mesh) {
  const auto rest = static_cast<std::uint32_t>(mesh.positions.size());
  mesh.positions.insert(mesh.positions.end(), {{-9, 0, 9}, {-9, 0, 9.01F}, {-9.01F, 0, 9}});
  mesh.normals.resize(mesh.normals.empty() ? 0 : mesh.positions.size(), {0, 1, 0});
  for (int i = 0; i < 5000; ++i) {
    mesh.indices.insert(mesh.indices.end(), {rest, rest + 1, rest + 2});
  }
}

/// In sixteenths of a pixel.
inline std::vector<std::array<int, 2>> sample_pattern(int samples) {
  if (samples == 4) {
    return {{6, 2}, {14, 6}, {2, 10}, {10, 14}};
  }
  if (samples == 8) {
    return {{9, 5}, {7, 11}, {13, 9}, {5, 3}, {3, 13}, {1, 7}, {11, 15}, {15, 1}};
  }
  return {{8, 8}};
}

/// The top-left rule, for a face in flat_view() and a point in 1/256 pixel from the picture's top-left corner.
inline bool covers(const Face& face, int height, std::int64_t x, std::int64_t y, bool double_sided) {
  std::array<std::int64_t, 3> px{};
  std::array<std::int64_t, 3> py{};
  for (int i = 0; i < 3; ++i) {
    px[i] = std::llround(face.corners[i].x * 256);
    py[i] = std::llround((height - face.corners[i].y) * 256);
  }
  const std::int64_t area = (px[1] - px[0]) * (py[2] - py[0]) - (px[2] - px[0]) * (py[1] - py[0]);
  if (area == 0 || (area > 0 && !double_sided)) {
    return false;
  }
  for (int i = 0; i < 3; ++i) {
    const std::int64_t dx = (px[(i + 1) % 3] - px[i]) * (area > 0 ? 1 : -1);
    const std::int64_t dy = (py[(i + 1) % 3] - py[i]) * (area > 0 ? 1 : -1);
    const std::int64_t side = dx * (y - py[i]) - dy * (x - px[i]);
    const bool top_or_left = dy < 0 || (dy == 0 && dx > 0);
    if (side < 0 || (side == 0 && !top_or_left)) {
      return false;
    }
  }
  return true;
}

/// A pixel of faces that each have one depth and one colour, on black.
inline Double3 flat_pixel(const std::vector<Face>& faces, int height, int x, int y, int samples, bool double_sided) {
  Double3 sum;
  for (const auto& [sx, sy] : sample_pattern(samples)) {
    const Face* nearest = nullptr;
    for (const Face& face : faces) {
      if ((nearest == nullptr || face.corners[0].z > nearest->corners[0].z) &&
          covers(face, height, x * 256 + sx * 16, y * 256 + sy * 16, double_sided)) {
        nearest = &face;
      }
    }
    sum = nearest != nullptr ? sum + nearest->colors[0] : sum;
  }
  return sum * (1.0 / samples);
}

struct Hit {
  const Face* face;
  double distance;  ///< In lengths of the ray.
  Double3 color;
};

/// Every face that a ray meets between two distances, from near to far.
inline std::vector<Hit> cast(const std::vector<Face>& faces, const Double3& from, const Double3& ray, double near,
                             double far) {
  std::vector<Hit> hits;
  for (const Face& face : faces) {
    const auto& [a, b, c] = face.corners;
    const Double3 normal = cross(b - a, c - a);
    const double distance = dot(a - from, normal) / dot(ray, normal);
    const Double3 p = from + ray * distance;
    const double wb = dot(cross(p - a, c - a), normal) / dot(normal, normal);
    const double wc = dot(cross(b - a, p - a), normal) / dot(normal, normal);
    if (distance >= near && distance <= far && wb >= 0 && wc >= 0 && wb + wc <= 1) {
      hits.push_back({&face, distance, face.colors[0] * (1 - wb - wc) + face.colors[1] * wb + face.colors[2] * wc});
    }
  }
  std::sort(hits.begin(), hits.end(), [](const Hit& a, const Hit& b) { return a.distance < b.distance; });
  return hits;
}

}  // namespace celrast::test

// A triangle on the screen, as the bins hold it.
#pragma once

#include <array>
#include <cstdint>

#include "raster/frame/view.h"

namespace celrast {

struct ScreenPoint {
  std::int32_t x;  ///< Subpixels from the grid's top-left corner.
  std::int32_t y;
  float nearness;
};

/// Three 128-bit loads. Attributes stay in the mesh until a pixel of the triangle is seen.
struct alignas(16) Triangle {
  static constexpr std::uint32_t kBack = 1;   ///< Its back faces the eye.
  static constexpr std::uint32_t kPiece = 2;  ///< It is a Piece.
  // Of an outline.
  static constexpr std::uint32_t kSpur = 4;     ///< See spur.h.
  static constexpr std::uint32_t kLifted = 8;   ///< It was moved towards the eye, to stay above a floor; see hull.cpp.
  static constexpr std::uint32_t kEdgeOn = 16;  ///< A face at its edge is seen exactly edge-on.
  static constexpr std::uint32_t kCap = 32;     ///< It is part of a round end.
  /// The flags from this bit up are the source's corner at which the silhouette edge begins.
  static constexpr std::uint32_t kCornerShift = 6;

  /// Whether this part of an outline skips the depth test, to be settled once every surface is drawn.
  bool is_deferred() const { return (flags & (kSpur | kLifted)) != 0; }
  /// Numbered like Mesh::indices.
  std::uint32_t edge_corner() const { return 3 * source + (flags >> kCornerShift); }

  ScreenPoint a;
  float inverse_area;  ///< 1 / cross(b - a, c - a)
  ScreenPoint b;
  std::uint32_t source;  ///< The triangle of the mesh.
  ScreenPoint c;
  std::uint32_t flags;
};

/// A triangle whose corners are not those of its source: part of a clipped one, or of an outline.
struct Piece {
  Triangle triangle;
  Float4 weights_b;  ///< At each of the three corners, the weight of the source's second vertex...
  Float4 weights_c;  ///< ...and of its third.
};

/// A triangle's edge functions (Pineda, "A Parallel Algorithm for Polygon Rasterization"), in exact integers: x *
/// step_x + y * step_y + constant is at least 0 on the inner side of each edge.
struct EdgeFunctions {
  explicit EdgeFunctions(const Triangle& triangle) {
    const bool clockwise = triangle.inverse_area > 0;
    const std::array corners{triangle.a, clockwise ? triangle.b : triangle.c, clockwise ? triangle.c : triangle.b};
    for (int i = 0; i < 3; ++i) {
      const ScreenPoint& from = corners[i];
      const ScreenPoint& to = corners[(i + 1) % 3];
      step_x[i] = from.y - to.y;
      step_y[i] = to.x - from.x;
      // The top-left fill rule of Direct3D: a sample exactly on a right or bottom edge is outside, so a shared edge is
      // drawn once.
      const bool top_left = step_x[i] > 0 || (step_x[i] == 0 && step_y[i] > 0);
      constant[i] = -from.x * step_x[i] - from.y * step_y[i] - (top_left ? 0 : 1);
    }
  }

  std::int64_t at(int edge, std::int64_t x, std::int64_t y) const {
    return x * step_x[edge] + y * step_y[edge] + constant[edge];
  }

  /// The extremes of one function over a square of pixels.
  std::int64_t greatest(int edge, int x, int y, int side) const {
    return at(edge, (step_x[edge] > 0 ? x + side : x) * kSubpixels, (step_y[edge] > 0 ? y + side : y) * kSubpixels);
  }
  std::int64_t least(int edge, int x, int y, int side) const {
    return at(edge, (step_x[edge] > 0 ? x : x + side) * kSubpixels, (step_y[edge] > 0 ? y : y + side) * kSubpixels);
  }
  bool misses(int x, int y, int side) const {
    return (greatest(0, x, y, side) | greatest(1, x, y, side) | greatest(2, x, y, side)) < 0;
  }
  bool covers(int x, int y, int side) const {
    return (least(0, x, y, side) | least(1, x, y, side) | least(2, x, y, side)) >= 0;
  }

  std::array<std::int64_t, 3> step_x{};
  std::array<std::int64_t, 3> step_y{};
  std::array<std::int64_t, 3> constant{};
};

}  // namespace celrast

#include "raster/geometry/clipper.h"

#include <cmath>
#include <new>

namespace celrast {
namespace {

constexpr int kPlanes = 5;
constexpr unsigned kNotFinite = 1U << kPlanes;

/// Each plane adds at most one vertex to a convex polygon. Rounding can dent one, so there is room to spare.
struct Polygon {
  std::array<ClipVertex, 16> vertices;
  std::size_t size = 0;

  void push(const ClipVertex& vertex) {
    if (size < vertices.size()) {
      vertices[size++] = vertex;
    }
  }
};

double guard_at(const View& view, const Double3& p) { return view.guard_band() * (view.orthographic ? 1 : p.z); }

/// Negative outside. Plane 0 is the near one, and the rest are the guard band.
double distance(const View& view, int plane, const Double3& p) {
  if (plane == 0) {
    return p.z - view.near;
  }
  const double limit = guard_at(view, p);
  const double coordinate = plane <= 2 ? p.x : p.y;
  return plane % 2 == 0 ? limit - coordinate : limit + coordinate;
}

/// Sutherland and Hodgman's step.
Polygon clip(const Polygon& polygon, const View& view, int plane) {
  Polygon kept;
  for (std::size_t i = 0; i < polygon.size; ++i) {
    const ClipVertex& from = polygon.vertices[i];
    const ClipVertex& to = polygon.vertices[(i + 1) % polygon.size];
    const double d_from = distance(view, plane, from.at);
    const double d_to = distance(view, plane, to.at);
    if (d_from >= 0) {
      kept.push(from);
    }
    // Always from the inside out, so that the triangle across this edge finds the same point.
    if (d_from > 0 && d_to < 0) {
      kept.push(between(from, to, d_from / (d_from - d_to)));
    } else if (d_from < 0 && d_to > 0) {
      kept.push(between(to, from, d_to / (d_to - d_from)));
    }
  }
  return kept;
}

/// In floats, as the vector code does it.
ScreenPoint snap(const View& view, const Double3& p) {
  const float nearness = view.nearness(std::max(static_cast<float>(p.z), view.near));
  const auto subpixels = [&](double coordinate, int pixels) {
    const float limit = view.guard_band() + kSubpixels;
    const float offset = static_cast<float>(coordinate) * (view.orthographic ? 1 : nearness);
    return static_cast<std::int32_t>(std::lrint(offset > -limit ? std::min(offset, limit) : -limit)) +
           pixels * (kSubpixels / 2);
  };
  return {subpixels(p.x, view.width), subpixels(p.y, view.height), nearness};
}

void emit(Binner& binner, const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c, std::uint32_t source,
          std::uint32_t flags) {
  const Layer& layer = binner.layer();
  const std::int64_t area = std::int64_t{b.point.x - a.point.x} * (c.point.y - a.point.y) -
                            std::int64_t{c.point.x - a.point.x} * (b.point.y - a.point.y);
  const bool back = !layer.is_outline() && (area > 0) != layer.mirrored;
  if (area == 0 || (back && layer.cull_back)) {
    return;
  }
  const TileRange tiles = binner.tiles_in_bounds(a.point, b.point, c.point);
  if (tiles.empty()) {
    return;
  }
  const auto triangle = [&] {
    return Triangle{a.point, 1 / static_cast<float>(area),        b.point, source,
                    c.point, flags | (back ? Triangle::kBack : 0)};
  };
  if ((flags & Triangle::kPiece) == 0) {
    binner.add(new (binner.arena().allocate<Triangle>()) Triangle(triangle()), tiles);
    return;
  }
  const auto weights = [&](double ClipVertex::*weight) {
    return Float4{static_cast<float>(a.clip.*weight), static_cast<float>(b.clip.*weight),
                  static_cast<float>(c.clip.*weight)};
  };
  const Piece* piece = new (binner.arena().allocate<Piece>())
      Piece{triangle(), weights(&ClipVertex::weight_b), weights(&ClipVertex::weight_c)};
  binner.add(&piece->triangle, tiles);
}

[[gnu::noinline]] void clip_and_emit(Binner& binner, const std::array<ClipVertex, 3>& corners, std::uint32_t source,
                                     std::uint32_t flags) {
  const View& view = binner.target().view;
  Polygon polygon{{corners[0], corners[1], corners[2]}, 3};
  for (int plane = 0; plane < kPlanes; ++plane) {
    polygon = clip(polygon, view, plane);
  }
  const auto vertex = [&](std::size_t i) { return ScreenVertex(view, polygon.vertices[i]); };
  for (std::size_t i = 2; i < polygon.size; ++i) {
    emit(binner, vertex(0), vertex(i - 1), vertex(i), source, flags | Triangle::kPiece);
  }
}

}  // namespace

ScreenVertex::ScreenVertex(const View& view, const ClipVertex& vertex) : clip(vertex), point(snap(view, vertex.at)) {
  const Double3& p = vertex.at;
  if (!std::isfinite(p.x + p.y + p.z)) {
    outside = kNotFinite;
  } else if (p.z < view.near || std::max(std::abs(p.x), std::abs(p.y)) > guard_at(view, p)) {
    for (int plane = 0; plane < kPlanes; ++plane) {
      outside |= distance(view, plane, p) < 0 ? 1U << plane : 0;
    }
  }
}

ClipVertex clip_vertex(const Layer& layer, std::uint32_t vertex, int corner) {
  const Float3 p = xyz(layer.mesh->positions[vertex]) - layer.pivot;
  const auto coordinate = [&](int row) { return clip_coordinate(layer.to_clip[row], p.x, p.y, p.z); };
  return {{coordinate(0), coordinate(1), coordinate(2)}, corner == 1 ? 1.0 : 0.0, corner == 2 ? 1.0 : 0.0};
}

ClipVertex between(const ClipVertex& from, const ClipVertex& to, double t) {
  return {from.at + (to.at - from.at) * t, from.weight_b + (to.weight_b - from.weight_b) * t,
          from.weight_c + (to.weight_c - from.weight_c) * t};
}

void bin_triangle(Binner& binner, const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c,
                  std::uint32_t source, std::uint32_t flags) {
  const unsigned outside_any = a.outside | b.outside | c.outside;
  if (outside_any == 0) {
    emit(binner, a, b, c, source, flags);
  } else if ((outside_any & kNotFinite) == 0 && (a.outside & b.outside & c.outside) == 0) {
    clip_and_emit(binner, {a.clip, b.clip, c.clip}, source, flags);
  }
}

}  // namespace celrast

#include "assets/mesh/polygon.h"

#include <algorithm>

#include "assets/mesh/vertices.h"

namespace celrast {

std::span<const std::uint32_t> Triangulator::operator()(std::span<const Float4> positions,
                                                        std::span<const std::uint32_t> vertices) {
  const auto count = static_cast<std::uint32_t>(vertices.size());
  triangles_.clear();
  blockers_.clear();
  if (count > 3) {
    flatten(positions, vertices);
    for (std::uint32_t i = 0; i < count; ++i) {
      corners_[i].blocks = turn_at(i) <= 0;
      if (corners_[i].blocks) {
        blockers_.push_back(i);
      }
    }
  }
  if (blockers_.empty()) {
    for (std::uint32_t i = 2; i < count; ++i) {
      triangles_.insert(triangles_.end(), {0, i - 1, i});
    }
  } else {
    clip_ears();
  }
  return triangles_;
}

/// Drops the axis that the polygon faces most, so that it runs counter-clockwise.
void Triangulator::flatten(std::span<const Float4> positions, std::span<const std::uint32_t> vertices) {
  const auto count = static_cast<std::uint32_t>(vertices.size());
  const auto point = [&](std::uint32_t i) {
    const Double3 p = to_double(positions[vertices[i]]) - to_double(positions[vertices[0]]);
    return std::isfinite(dot(p, p)) ? p : Double3{};
  };
  Double3 normal;
  for (std::uint32_t i = 2; i < count; ++i) {
    normal = normal + cross(point(i - 1), point(i));
  }
  const double most = std::max({std::abs(normal.x), std::abs(normal.y), std::abs(normal.z)});
  const auto turned = [&](const Double3& v) {
    if (std::abs(normal.z) == most) {
      return v;
    }
    return std::abs(normal.x) == most ? Double3{v.y, v.z, v.x} : Double3{v.z, v.x, v.y};
  };
  const double sign = turned(normal).z < 0 ? -1 : 1;
  corners_.clear();
  for (std::uint32_t i = 0; i < count; ++i) {
    const Double3 p = turned(point(i));
    corners_.push_back({p.x, p.y * sign, i == 0 ? count - 1 : i - 1, i + 1 == count ? 0 : i + 1, false});
  }
}

double Triangulator::turn(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
  const Corner& p = corners_[a];
  return (corners_[b].x - p.x) * (corners_[c].y - p.y) - (corners_[b].y - p.y) * (corners_[c].x - p.x);
}

double Triangulator::turn_at(std::uint32_t corner) const {
  return turn(corners_[corner].previous, corner, corners_[corner].next);
}

bool Triangulator::is_ear(std::uint32_t corner) {
  const std::uint32_t a = corners_[corner].previous;
  const std::uint32_t c = corners_[corner].next;
  const auto coincide = [&](std::uint32_t i, std::uint32_t j) {
    return corners_[i].x == corners_[j].x && corners_[i].y == corners_[j].y;
  };
  --tests_left_;
  if (coincide(a, corner) || coincide(corner, c) || coincide(a, c)) {
    return true;  // A repeated corner, or what is left of a cut, covers nothing.
  }
  if (turn_at(corner) <= 0) {
    return false;
  }
  const auto [left, right] = std::minmax({corners_[a].x, corners_[corner].x, corners_[c].x});
  const auto is_left = [&](std::uint32_t i, double x) { return corners_[i].x < x; };
  for (auto p = std::lower_bound(blockers_.begin(), blockers_.end(), left, is_left);
       p != blockers_.end() && corners_[*p].x <= right; ++p) {
    --tests_left_;
    if (corners_[*p].blocks && turn(a, corner, *p) >= 0 && turn(corner, c, *p) >= 0 && turn(c, a, *p) >= 0 &&
        !coincide(*p, a) && !coincide(*p, corner) && !coincide(*p, c)) {
      return false;
    }
  }
  return true;
}

void Triangulator::clip_ears() {
  std::stable_sort(blockers_.begin(), blockers_.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return corners_[a].x < corners_[b].x; });
  // Far more than any real outline takes. Without it a tangle of many corners would take hours.
  constexpr std::int64_t kTestsPerCorner = 4096;
  tests_left_ = kTestsPerCorner * static_cast<std::int64_t>(corners_.size());
  std::uint32_t corner = 1;
  for (std::size_t left = corners_.size(); left > 2; --left) {
    for (std::size_t tried = 0; tried < left && tests_left_ > 0 && !is_ear(corner); ++tried) {
      corner = corners_[corner].next;
    }
    const std::uint32_t previous = corners_[corner].previous;
    const std::uint32_t next = corners_[corner].next;
    triangles_.insert(triangles_.end(), {previous, corner, next});
    corners_[corner].blocks = false;
    corners_[previous].next = next;
    corners_[next].previous = previous;
    for (const std::uint32_t neighbour : {previous, next}) {
      Corner& changed = corners_[neighbour];
      changed.blocks = turn_at(neighbour) <= 0;
      // Clipping a repeated corner can leave its neighbour concave for the first time.
      const auto [first, last] =
          std::equal_range(blockers_.begin(), blockers_.end(), neighbour,
                           [&](std::uint32_t a, std::uint32_t b) { return corners_[a].x < corners_[b].x; });
      if (changed.blocks && tests_left_ > 0 && std::find(first, last, neighbour) == last) {
        blockers_.insert(last, neighbour);
      }
    }
    // Stepping over a corner gives better shapes than a fan of slivers.
    corner = corners_[next].next;
  }
}

}  // namespace celrast

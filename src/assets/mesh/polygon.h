#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/vector.h"

namespace celrast {

/// Cuts polygons into triangles by clipping ears. Concave ones, and those whose holes are joined to the rim by a cut,
/// are covered exactly; one that crosses itself gets some triangles all the same.
class Triangulator {
 public:
  /// For a polygon of n corners, at least 3: n - 2 triangles with its winding, as places in `vertices`.
  /// They last until the next call.
  std::span<const std::uint32_t> operator()(std::span<const Float4> positions, std::span<const std::uint32_t> vertices);

 private:
  struct Corner {
    double x;
    double y;
    std::uint32_t previous;
    std::uint32_t next;
    bool blocks;  ///< Whether it is still there and not convex; only such a corner can lie inside an ear.
  };

  void flatten(std::span<const Float4> positions, std::span<const std::uint32_t> vertices);
  double turn(std::uint32_t a, std::uint32_t b, std::uint32_t c) const;
  double turn_at(std::uint32_t corner) const;
  bool is_ear(std::uint32_t corner);
  void clip_ears();

  std::vector<Corner> corners_;
  std::vector<std::uint32_t> blockers_;  ///< By rising x.
  std::vector<std::uint32_t> triangles_;
  std::int64_t tests_left_ = 0;
};

}  // namespace celrast

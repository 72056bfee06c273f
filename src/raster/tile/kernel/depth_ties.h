// Settles the depth test between triangles that lie in one plane, the same way from every side: of the two sides of a
// sheet, the one that faces the eye is seen, and otherwise the triangle that comes earlier in the scene.
#pragma once

#include <array>

#include "raster/geometry/coplanar.h"
#include "raster/tile/kernel/scan.h"

namespace celrast::CELRAST_ISA {

class DepthTies {
 public:
  explicit DepthTies(const Tile& tile) : tile_(tile) {}

  /// `passed` holds the samples at which a triangle is nearer than what the tile has. Corrects it where the two are in
  /// one plane.
  template <int kSamples>
  void settle(const Cover<kSamples>& cover, const Float* nearness, std::array<Mask, kSamples>& passed) {
    // Ties are rare, so one branch serves all samples.
    Float least = select(cover.inside[0], abs(cover.nearness[0] - nearness[0]), cover.depth_error);
    for (int sample = 1; sample < kSamples; ++sample) {
      least = select(cover.inside[sample], min(least, abs(cover.nearness[sample] - nearness[sample])), least);
    }
    if (any(least < cover.depth_error)) [[unlikely]] {
      for (int sample = 0; sample < kSamples; ++sample) {
        const Mask tied = cover.inside[sample] & (abs(cover.nearness[sample] - nearness[sample]) < cover.depth_error);
        passed[sample] = settle_sample(cover.id, cover.block * kSamples + sample, tied, passed[sample]);
      }
    }
  }

  /// Of two of the tile's triangles. An outline is in no plane.
  [[gnu::noinline]] Coplanarity coplanarity_of(std::int32_t id, std::int32_t other);
  /// Of two that are in one plane.
  bool is_seen_before(std::int32_t id, std::int32_t other, Coplanarity how) const {
    return how == Coplanarity::kBackToBack ? (tile_.triangles[id]->flags & Triangle::kBack) == 0 : id < other;
  }

 private:
  struct Answer {
    std::int32_t id = kNoTriangle;
    std::int32_t other = kNoTriangle;
    Coplanarity coplanarity = Coplanarity::kNone;
  };

  [[gnu::noinline]] Mask settle_sample(std::int32_t id, int index, Mask tied, Mask passed);

  const Tile& tile_;
  std::array<Answer, 8> recent_;  ///< A pair of triangles meets in many blocks.
};

}  // namespace celrast::CELRAST_ISA

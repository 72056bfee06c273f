// An outline lies behind its silhouette, and beside it. So a surface that the object merely touches would cut it off,
// though that surface hides nothing of the object itself. These are the cases in which the outline is drawn over it.
#pragma once

#include "raster/bins.h"

namespace celrast {

class OutlineContact {
 public:
  OutlineContact(const Layer& outline, const BinnedView& target);

  /// Whether a surface is near enough to matter, and not the outline's own.
  bool may_touch(const Layer& surface) const;

  /// Whether a triangle of the outline is drawn over one of a surface: if its object stands on that triangle's plane,
  /// or a face at its edge lies flush in it.
  bool shows_over(const Triangle& band, const Layer& surface, const Triangle& triangle) const;

 private:
  bool stands_on(const Draw& draw, const HalfSpace& plane) const;
  bool lies_flush(const Triangle& band, const HalfSpace& plane) const;
  /// Two blocks that meet in an inside corner each stand on the other's plane, and one line is enough.
  bool leaves_corner_to(const Draw& other, const Triangle& band, const HalfSpace& plane) const;

  const Draw& draw_;
  const std::uint32_t* across_edges_;
  const View& view_;
  double pixel_;  ///< The world size of one, at the object.
  double width_;  ///< Likewise of the outline.
  Box bounds_;
};

}  // namespace celrast

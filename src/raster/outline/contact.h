// An outline lies behind its silhouette, and beside it. So a surface that the object merely touches would cut it off,
// though that surface hides nothing of the object itself. And where an outline is lifted above a floor, it would come
// through a thin panel that does hide the object. Here the geometry overrules the depth test.
#pragma once

#include "raster/geometry/bins.h"

namespace celrast {

/// Where an outline is drawn.
enum class DrawOrder { kByDepth, kOver, kUnder };

class OutlineContact {
 public:
  OutlineContact(const Layer& outline, const BinnedView& target);

  /// Whether a surface is near enough to matter, and not the outline's own.
  bool may_touch(const Layer& surface) const;

  /// A surface that is farther than this before the outline, along the view, hides it whatever the order.
  double most_depth() const { return 24 * width_; }

  /// For a triangle of the outline, and one of a surface that it may touch.
  DrawOrder order(const Triangle& band, const Layer& surface, const Triangle& triangle) const;

 private:
  /// Whether the triangle could bear an object, and is not one facet of a figure.
  bool is_broad(const Layer& surface, const Triangle& triangle) const;
  bool stands_on(const Draw& draw, const HalfSpace& plane) const;
  /// Whether a face at the band's edge lies in the plane.
  bool lies_flush(const Triangle& band, const HalfSpace& plane) const;
  bool lies_behind(const Triangle& band, const HalfSpace& plane) const;
  /// Two outlined blocks both have a silhouette where they meet in an inside corner, or in a joint that is seen
  /// edge-on. One line is enough.
  bool leaves_line_to(const Draw& other, const Triangle& band, const HalfSpace& plane) const;

  const Draw& draw_;
  const std::uint32_t* across_edges_;
  const View& view_;
  double pixel_;      ///< The world size of one, at the object.
  double width_;      ///< Likewise of the outline.
  double subpixels_;  ///< The outline's width on the screen.
  Box bounds_;
};

}  // namespace celrast

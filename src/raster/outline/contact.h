// An outline is drawn beside its object's silhouette and a little behind it. By depth alone, a surface that the object
// only touches, such as a floor or a neighbouring brick, would therefore hide the outline without hiding the object.
// The opposite happens where hull.cpp has moved an outline forward to keep it above a floor: it would show through a
// thin panel that does hide the object. This file settles both cases from the triangles' planes.
#pragma once

#include "raster/geometry/bins.h"

namespace celrast {

/// Whether an outline is drawn over or under a surface, or the depth test decides.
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
  /// Whether the triangle is large enough to be a floor or a wall, and is not one facet of a figure.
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
  double pixel_;      ///< The size of a pixel in the world, at the object.
  double width_;      ///< The outline's width in the world.
  double subpixels_;  ///< The outline's width on the screen.
  Box bounds_;
};

}  // namespace celrast

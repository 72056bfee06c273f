#include "raster/outline/contact.h"

#include "assets/mesh/topology.h"
#include "raster/outline/hull.h"

namespace celrast {
namespace {

/// An outline lies less than this many widths from its edge.
constexpr double kReachPerWidth = 13;
/// In outline widths. If smaller triangles counted as floors, a line would flicker from facet to facet.
constexpr double kNarrowestFace = 4;
/// In pixels: how far an object may sink into what it stands on, and how far a flush edge may be off the plane.
constexpr double kMostSunk = 0.5;
constexpr double kMostOffFlush = 0.125;
/// A small triangle that crosses a plane is all near it, so a flush one must also be this level.
constexpr double kMostFlushSlope = 1e-3;

Double3 world_corner(const Draw& draw, std::uint32_t corner) {
  return draw.to_world.point(to_double(xyz(draw.mesh->positions[draw.mesh->indices[corner]])));
}

/// A triangle's plane, with a unit normal that points to the side where the eye is.
HalfSpace plane_towards_eye(const Draw& draw, std::uint32_t triangle, const View& view) {
  const Double3 point = world_corner(draw, 3 * triangle);
  Double3 normal =
      normalize(cross(world_corner(draw, 3 * triangle + 1) - point, world_corner(draw, 3 * triangle + 2) - point));
  if (dot(normal, view.orthographic ? -view.forward : view.position - point) < 0) {
    normal = -normal;
  }
  return {normal, -dot(normal, point)};
}

}  // namespace

OutlineContact::OutlineContact(const Layer& outline, const BinnedView& target)
    : draw_(*outline.draw), across_edges_(outline.across_edges), view_(target.view), bounds_(outline.bounds) {
  const double depth = std::max<double>(dot(bounds_.center() - view_.position, view_.forward), view_.near);
  pixel_ = view_.pixel_size(depth) * target.pixel;
  subpixels_ = outline_subpixels(target, outline, depth);
  width_ = subpixels_ / kSubpixels * view_.pixel_size(depth);
}

bool OutlineContact::may_touch(const Layer& surface) const {
  const Draw& other = *surface.draw;
  // Within a model only plain blocks are looked at, which spares a figure's parts the search.
  const bool same_piece = other.mesh == draw_.mesh && other.to_world.origin == draw_.to_world.origin;
  if (surface.is_outline() || (other.object == draw_.object && (same_piece || !draw_.mesh->parts[draw_.part].convex))) {
    return false;
  }
  return bounds_.gap_to(surface.bounds) <= kReachPerWidth * width_;
}

DrawOrder OutlineContact::order(const Triangle& band, const Layer& surface, const Triangle& triangle) const {
  const Draw& other = *surface.draw;
  const HalfSpace plane = plane_towards_eye(other, triangle.source, view_);
  if ((band.flags & Triangle::kLifted) != 0 && lies_behind(band, plane)) {
    return DrawOrder::kUnder;
  }
  // Within a model, what lies on a surface is mostly a marking on it, such as an eye.
  const bool touches = (other.object != draw_.object && is_broad(surface, triangle) && stands_on(draw_, plane)) ||
                       lies_flush(band, plane);
  return touches && !leaves_line_to(other, band, plane) ? DrawOrder::kOver : DrawOrder::kByDepth;
}

bool OutlineContact::is_broad(const Layer& surface, const Triangle& triangle) const {
  const double side = kNarrowestFace * subpixels_;
  return surface.plane || surface.part().convex || 2 * side * side * std::abs(triangle.inverse_area) < 1;
}

bool OutlineContact::stands_on(const Draw& draw, const HalfSpace& plane) const {
  const Box& box = draw.mesh->parts[draw.part].bounds;
  const Affine& axes = draw.to_world;
  const Double3 rise{std::abs(dot(plane.normal, axes.x)), std::abs(dot(plane.normal, axes.y)),
                     std::abs(dot(plane.normal, axes.z))};
  const double middle = plane.distance(axes.point(box.center()));
  return middle > -kMostOffFlush * pixel_ && middle - dot(rise, box.high - box.low) / 2 > -kMostSunk * pixel_;
}

bool OutlineContact::lies_flush(const Triangle& band, const HalfSpace& plane) const {
  const std::uint32_t corner = band.edge_corner();
  // Another surface may carry on from an open edge.
  const std::optional<std::uint32_t> far_corner = Mesh::corner_across(across_edges_[corner]);
  const Double3 from = world_corner(draw_, corner);
  const auto is_level = [&](std::uint32_t to) {
    const Double3 way = world_corner(draw_, to) - from;
    return std::abs(dot(plane.normal, way)) < kMostFlushSlope * length(way);
  };
  return far_corner && std::abs(plane.distance(from)) < kMostOffFlush * pixel_ && is_level(next_corner(corner)) &&
         (is_level(previous_corner(corner)) || is_level(*far_corner));
}

bool OutlineContact::lies_behind(const Triangle& band, const HalfSpace& plane) const {
  const auto height = [&](std::uint32_t corner) { return plane.distance(world_corner(draw_, corner)); };
  // An object sunk into its floor by less than a quarter of a width is not behind it: its outline was raised that far.
  return std::max(height(band.edge_corner()), height(next_corner(band.edge_corner()))) <
         -std::max(kMostSunk * pixel_, width_ / 4);
}

bool OutlineContact::leaves_line_to(const Draw& other, const Triangle& band, const HalfSpace& plane) const {
  const std::optional<std::uint32_t> far_corner = Mesh::corner_across(across_edges_[band.edge_corner()]);
  if (!far_corner || !other.material->outline || !(other.material->outline->width > 0)) {
    return false;
  }
  // Both objects must agree on which draws the line, so the faces are ranked by their normals. Upward faces come first,
  // because hull.cpp keeps lines above floors already.
  const auto rank = [](const Double3& normal) { return dot(normal, {0.01, 1, 0.1}); };
  const auto bears_line = [&](std::uint32_t face) {
    HalfSpace own = plane_towards_eye(draw_, face, view_);
    if (std::abs(dot(own.normal, plane.normal)) > 0.99) {
      return false;
    }
    if ((band.flags & Triangle::kEdgeOn) == 0 || stands_on(draw_, plane)) {
      return rank(own.normal) > rank(plane.normal) && stands_on(other, own);
    }
    own = rank(own.normal) > 0 ? own : HalfSpace{-own.normal, -own.offset};
    // A round end would stick out where joints meet.
    return (band.flags & Triangle::kCap) != 0 || stands_on(other, own);
  };
  return bears_line(band.source) || bears_line(*far_corner / 3);
}

}  // namespace celrast

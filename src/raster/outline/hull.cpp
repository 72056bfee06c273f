#include "raster/outline/hull.h"

#include "base/assert.h"
#include "base/portable_math.h"
#include "raster/geometry/clipper.h"
#include "raster/outline/spur.h"

namespace celrast {
namespace {

/// How far the band's outer edge lies behind the silhouette, in widths. The surface hides the band of any bump lower
/// than this, as it would hide a hull.
constexpr double kDepthPerWidth = 2.5;
/// How far it may be moved either way, in widths, to follow a sloping surface.
constexpr double kMostDepthPerWidth = 12;
/// How far it keeps inside the near and far planes, as a share of their distance.
constexpr double kClipSlack = 1e-4;

/// A quarter circle in kArcSteps steps: (cosine, sine).
constexpr int kArcSteps = 16;
const std::array<Float2, kArcSteps + 1>& quarter_circle() {
  static const auto points = [] {
    std::array<Float2, kArcSteps + 1> result;
    for (int i = 0; i <= kArcSteps; ++i) {
      const double angle = 90.0 * i / kArcSteps;
      result[i] = {static_cast<float>(portable::cos_degrees(angle)), static_cast<float>(portable::sin_degrees(angle))};
    }
    return result;
  }();
  return points;
}

/// The stride through quarter_circle() that stays within a tenth of a pixel of the true arc.
int arc_stride(double radius) {
  const double pixels = radius / kSubpixels;
  return pixels <= 1.3 ? 8 : pixels <= 5.2 ? 4 : pixels <= 21 ? 2 : 1;
}

/// (x, y, w): points on the screen and the lines through them, with no division.
Double3 homogeneous(const View& view, const Double3& clip) { return {clip.x, clip.y, view.orthographic ? 1 : clip.z}; }

/// One end of a silhouette edge, and the corners of the band there. The band is the strip of outline along the edge.
class End {
 public:
  End(const BinnedView& target, const Layer& layer, const ClipVertex& vertex, double width)
      : view_(target.view), vertex_(vertex), lowest_(layer.bounds.low.y) {
    const double w = homogeneous(view_, vertex.at).z;
    screen_ = {vertex.at.x / w, vertex.at.y / w, 0};
    subpixel_size_ = view_.pixel_size(vertex.at.z) / kSubpixels;
    radius_ = outline_subpixels(target, layer, vertex.at.z) * width;
    near_floor_ = may_reach_floor();
    const ClipVertex lifted = near_floor_ ? at(screen_, vertex.at.z, 1.0 / 16) : vertex;
    inner_ = lifted.at.z < vertex.at.z ? lifted : vertex;
  }

  /// The band's inner edge.
  const ClipVertex& inner() const { return inner_; }
  /// Whether any of the band was moved in front of the edge, to stay above the floor. Its lowest point is the first to
  /// be.
  bool is_lifted() const {
    if (!near_floor_) {
      return false;
    }
    const Double3 down = normalize(Double3{-view_.right.y, view_.up.y, 0});
    return outer(down, 0).at.z < vertex_.at.z || inner_.at.z < vertex_.at.z;
  }
  const Double3& screen() const { return screen_; }
  double radius() const { return radius_; }

  /// The band's outer edge in a direction on the screen. `slope` is the depth that it must gain per unit of width.
  ClipVertex outer(const Double3& direction, double slope) const {
    const double width = radius_ * subpixel_size_;
    const Double3 place = screen_ + direction * radius_;
    const double behind = vertex_.at.z + width * std::min(kDepthPerWidth + std::max(slope, 0.0), kMostDepthPerWidth);
    return at(place, behind, 1.0 / 4);
  }

  /// How steeply a plane through this end runs away from the eye, along x and y on the screen.
  Double3 slope_of(const Double3& plane_normal) const {
    // A step on the screen at a fixed depth, and a step in depth at a fixed place on the screen, in clip coordinates.
    const double w = homogeneous(view_, vertex_.at).z;
    const double per_depth = view_.orthographic ? plane_normal.z : dot(plane_normal, {screen_.x, screen_.y, 1});
    return per_depth == 0 ? Double3{}
                          : Double3{plane_normal.x, plane_normal.y, 0} * (-w / (per_depth * subpixel_size_));
  }

 private:
  /// False only if the whole band is well above the object's lowest level, as it is for most edges.
  bool may_reach_floor() const {
    const double width = radius_ * subpixel_size_;
    const double per_subpixel = 1 / (view_.scale * kSubpixels);
    const double aside = (view_.right.y * screen_.x - view_.up.y * screen_.y - 2 * radius_) * per_subpixel;
    const auto height_at = [&](double depth) {
      return view_.position.y + view_.forward.y * depth + (view_.orthographic ? aside : aside * depth);
    };
    const double margin = width + 1e-9 * (std::abs(view_.position.y) + std::abs(vertex_.at.z) + std::abs(lowest_));
    return !(width > 0 && std::min(height_at(vertex_.at.z), height_at(vertex_.at.z + width * kMostDepthPerWidth)) >
                              lowest_ + margin);
  }

  /// A point at a depth, or nearer if it would be less than `clearance` widths above the object's lowest level.
  ClipVertex at(const Double3& place, double depth, double clearance) const {
    const double width = radius_ * subpixel_size_;
    if (near_floor_) {
      depth = std::max(std::min(depth, depth_at_height(place, lowest_ + width * clearance)),
                       vertex_.at.z - width * kMostDepthPerWidth);
    }
    // The clipping planes may be fitted closely round the object.
    if (vertex_.at.z >= view_.near && vertex_.at.z < view_.far) {
      depth = std::clamp(depth, std::min(view_.near + kClipSlack * std::abs(view_.near), vertex_.at.z),
                         std::max(view_.far - kClipSlack * std::abs(view_.far), vertex_.at.z));
    }
    const Double3 p = place * (view_.orthographic ? 1 : depth);
    return {{p.x, p.y, depth}, vertex_.weight_b, vertex_.weight_c};
  }

  /// Where the ray through a place on the screen comes down to a height. A hull would sink into the floor that its
  /// object stands on, and leave the foot without an outline; so the band is kept above the object's lowest level.
  double depth_at_height(const Double3& place, double height) const {
    const double aside = (view_.right.y * place.x - view_.up.y * place.y) / (view_.scale * kSubpixels);
    const double above = view_.position.y + (view_.orthographic ? aside : 0) - height;
    const double fall = -view_.forward.y - (view_.orthographic ? 0 : aside);
    return fall > 0 && above > 0 ? above / fall : Box::kInfinity;
  }

  const View& view_;
  ClipVertex vertex_;
  double lowest_;
  Double3 screen_;
  double subpixel_size_;
  double radius_;
  bool near_floor_;
  ClipVertex inner_;
};

}  // namespace

double outline_subpixels(const BinnedView& target, const Layer& layer, double depth) {
  const Outline& outline = *layer.material->outline;
  const double pixels = outline.units == Outline::Units::kWorld    ? 1 / target.view.pixel_size(depth)
                        : outline.units == Outline::Units::kHeight ? target.view.height
                                                                   : target.pixel;
  return std::max(outline.width * pixels, static_cast<double>(outline.min_width) * target.pixel) * kSubpixels;
}

[[gnu::flatten]] void bin_hull_edge(Binner& binner, const SilhouetteEdge& edge) {
  const Layer& layer = binner.layer();
  CELRAST_ASSERT(layer.is_outline() && edge.corner >= 0 && edge.corner < 3);
  const View& view = binner.target().view;
  const std::uint32_t* indices = &layer.mesh->indices[std::size_t{3} * edge.triangle];
  const int next = (edge.corner + 1) % 3;
  std::array ends{clip_vertex(layer, indices[edge.corner], edge.corner), clip_vertex(layer, indices[next], next)};
  const Double3 inner = clip_vertex(layer, edge.inner_vertex, 0).at;

  const Double3 line = cross(homogeneous(view, ends[0].at), homogeneous(view, ends[1].at));
  const double side = dot(line, homogeneous(view, inner));
  const bool culled = edge.open && layer.cull_back && (side > 0) != layer.mirrored;
  if (culled || (line.x == 0 && line.y == 0) || (ends[0].at.z <= view.near && ends[1].at.z <= view.near)) {
    return;
  }
  const Double3 outwards = normalize(Double3{line.x, line.y, 0}) * (side > 0 ? -1 : 1);
  // Another surface may carry on from an open edge, so there the band keeps behind the triangle's own plane.
  const Double3 plane = edge.open ? cross(ends[1].at - ends[0].at, inner - ends[0].at) : Double3{};
  for (int i = 0; i < 2; ++i) {
    if (ends[i].at.z < view.near) {
      ends[i] = between(ends[1 - i], ends[i], (ends[1 - i].at.z - view.near) / (ends[1 - i].at.z - ends[i].at.z));
    }
  }

  const End from(binner.target(), layer, ends[0], edge.widths[0]);
  const End to(binner.target(), layer, ends[1], edge.widths[1]);
  const bool spur = !edge.open && is_spur(layer, view, 3 * edge.triangle + edge.corner,
                                          length(to.screen() - from.screen()), (from.radius() + to.radius()) / 2);
  const std::uint32_t flags = Triangle::kPiece | (spur ? Triangle::kSpur : 0) | (edge.edge_on ? Triangle::kEdgeOn : 0) |
                              (from.is_lifted() || to.is_lifted() ? Triangle::kLifted : 0) |
                              static_cast<std::uint32_t>(edge.corner) << Triangle::kCornerShift;
  const auto& arc = quarter_circle();
  const ScreenVertex inner_from(view, from.inner());
  const ScreenVertex inner_to(view, to.inner());
  // All points are found before any is used, so that their divisions overlap.
  using Arc = std::array<std::optional<ScreenVertex>, kArcSteps + 1>;
  const auto find_arc = [&](const End& end, const Double3& along, Arc& points) {
    const Double3 slope = edge.open ? end.slope_of(plane) : Double3{};
    const int stride = arc_stride(end.radius());
    points[0].emplace(view, end.outer(outwards, dot(slope, outwards)));
    for (int i = 1; i * stride <= kArcSteps; ++i) {
      const Double3 direction = outwards * arc[i * stride].x + along * arc[i * stride].y;
      points[i].emplace(view, end.outer(direction, dot(slope, direction)));
    }
  };
  const auto bin_round_end = [&](const ScreenVertex& centre, const Arc& points) {
    for (std::size_t i = 1; i < points.size() && points[i]; ++i) {
      bin_triangle(binner, centre, *points[i - 1], *points[i], edge.triangle, flags | Triangle::kCap);
    }
  };
  const Double3 along = normalize(to.screen() - from.screen());
  Arc outer_from;
  Arc outer_to;
  find_arc(from, -along, outer_from);
  find_arc(to, along, outer_to);
  bin_round_end(inner_from, outer_from);
  bin_round_end(inner_to, outer_to);
  bin_triangle(binner, inner_from, inner_to, *outer_to[0], edge.triangle, flags);
  bin_triangle(binner, inner_from, *outer_to[0], *outer_from[0], edge.triangle, flags);
}

}  // namespace celrast

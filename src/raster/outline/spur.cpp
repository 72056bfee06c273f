#include "raster/outline/spur.h"

#include <utility>

#include "assets/mesh/topology.h"
#include "raster/geometry/clipper.h"

namespace celrast {
namespace {

constexpr int kMostSteps = 6;
/// In widths. A spur that is shorter does not show, and a longer one reads as a crease.
constexpr double kShortest = 1;
constexpr double kLongest = 10;
/// In widths. Two silhouettes that are closer make one line.
constexpr double kNearestRidge = 0.25;
/// A spur has a hollow fold (a valley) just behind its tip, and the true silhouette (a ridge) beyond that. These are
/// the greatest distances to each on the screen, as shares of the spur's length.
constexpr double kFarthestValley = 0.125;
constexpr double kFarthestRidge = 0.4;
/// Facets that meet at more than 60 degrees make a crease, which is meant to be seen.
constexpr double kCosGentle = 0.5;

struct FoldPoint {
  Double3 screen;  ///< Subpixels, and the nearness.
  Double3 in_mesh;
};

double area(const FoldPoint& a, const FoldPoint& b, const FoldPoint& c) {
  return cross(b.screen - a.screen, c.screen - a.screen).z;
}

/// Of two triangles on one side of the edge from a to b: whether the one with c hides the one with d.
bool hides(const FoldPoint& a, const FoldPoint& b, const FoldPoint& c, const FoldPoint& d) {
  const double volume = dot(cross(b.screen - a.screen, c.screen - a.screen), d.screen - a.screen);
  return volume * (area(a, b, c) + area(a, b, d)) < 0;
}

bool meet_gently(const FoldPoint& a, const FoldPoint& b, const FoldPoint& c, const FoldPoint& d) {
  const Double3 edge = b.in_mesh - a.in_mesh;
  return dot(normalize(cross(edge, c.in_mesh - a.in_mesh)), normalize(cross(d.in_mesh - a.in_mesh, edge))) > kCosGentle;
}

/// Walks from triangle to triangle along a straight line on the screen. The line starts part of the way along a
/// silhouette edge, is perpendicular to it, and follows the side of the surface that faces away from the eye.
class Walk {
 public:
  struct Fold {
    double outwards;  ///< Subpixels from the start.
    double lean;      ///< How that grows along the first edge.
    bool hollow;      ///< The surface goes on behind what was walked over.
    bool gentle;
  };

  Walk(const Layer& layer, const View& view, std::uint32_t corner, double share)
      : layer_(layer), view_(view), tip_(previous_corner(corner)) {
    a_ = point_at(corner);
    b_ = point_at(next_corner(corner));
    c_ = point_at(tip_);
    const std::uint32_t other = layer.across_edges[corner];
    if (const FoldPoint far = point_at(other); hides(a_, b_, c_, far)) {
      tip_ = other;
      c_ = far;
    }
    start_ = a_.screen + (b_.screen - a_.screen) * share;
    along_ = normalize(Double3{b_.screen.x - a_.screen.x, b_.screen.y - a_.screen.y, 0});
    outwards_ = Double3{along_.y, -along_.x, 0} * (area(a_, b_, c_) > 0 ? 1 : -1);
  }

  /// The next edge at which the surface doubles back, if there is one within `steps` triangles, and `reach` subpixels
  /// of the start.
  std::optional<Fold> next_fold(int steps, double reach) {
    for (int step = 0; step < steps && in_front_; ++step) {
      const FoldPoint behind = std::exchange(aside(c_) < 0 ? a_ : b_, c_);
      const Double3 crossing = a_.screen + (b_.screen - a_.screen) * (aside(a_) / (aside(a_) - aside(b_)));
      const double outwards = dot(crossing - start_, outwards_);
      const std::uint32_t exit = position_at(next_corner(tip_)) == behind.in_mesh ? previous_corner(tip_) : tip_;
      const std::optional<std::uint32_t> next = Mesh::corner_across(layer_.across_edges[exit]);
      if (!next || !(std::abs(outwards) < reach)) {
        break;
      }
      tip_ = *next;
      c_ = point_at(tip_);
      if (in_front_ && area(a_, b_, c_) * area(a_, b_, behind) > 0) {
        return Fold{outwards, dot(b_.screen - a_.screen, outwards_) / (aside(b_) - aside(a_)),
                    hides(a_, b_, behind, c_), meet_gently(a_, b_, behind, c_)};
      }
    }
    return std::nullopt;
  }

 private:
  Double3 position_at(std::uint32_t corner) const {
    return to_double(xyz(layer_.mesh->positions[layer_.mesh->indices[corner]]));
  }

  FoldPoint point_at(std::uint32_t corner) {
    const Double3 clip = clip_vertex(layer_, layer_.mesh->indices[corner], 0).at;
    in_front_ = in_front_ && clip.z >= view_.near;
    return {view_.orthographic ? Double3{clip.x, clip.y, -clip.z} : Double3{clip.x, clip.y, 1} * (1 / clip.z),
            position_at(corner)};
  }

  double aside(const FoldPoint& point) const { return dot(point.screen - start_, along_); }

  const Layer& layer_;
  const View& view_;
  bool in_front_ = true;  ///< Of the near plane, all the way.
  /// The way crosses the edge from a_ to b_, into the triangle whose third corner, tip_, is at c_.
  std::uint32_t tip_;
  FoldPoint a_;
  FoldPoint b_;
  FoldPoint c_;
  Double3 start_;
  Double3 along_;
  Double3 outwards_;
};

}  // namespace

bool is_spur(const Layer& layer, const View& view, std::uint32_t corner, double length, double width) {
  const auto ends_beside_ridge = [&](double share) {
    Walk walk(layer, view, corner, share);
    // With a valley on the very next edge, the line ends here. So leaving this edge out cannot break it.
    const std::optional<Walk::Fold> valley = walk.next_fold(1, kFarthestValley * length);
    if (!valley || !valley->hollow || !valley->gentle) {
      return false;
    }
    const std::optional<Walk::Fold> ridge = walk.next_fold(kMostSteps, kFarthestRidge * length);
    // A spur forks off the other line. One that runs towards it is a line of its own.
    return ridge && ridge->outwards > kNearestRidge * width && ridge->lean * (0.5 - share) < 0;
  };
  return layer.part().is_fine() && length > kShortest * width && length < kLongest * width &&
         (ends_beside_ridge(0.2) || ends_beside_ridge(0.8));
}

}  // namespace celrast

#include "scene/camera/framing.h"

#include <algorithm>
#include <cmath>

#include "assets/animation/skeleton/rotation_matrix.h"
#include "base/limits.h"
#include "scene/build/boxes.h"
#include "scene/camera/support_points.h"

namespace celrast {
namespace {

/// On each side, as a share of the picture's shorter side.
constexpr double kMargin = 0.05;
/// Views 5 degrees apart miss a thousandth of a model's width between them, which the margin holds.
constexpr int kMostViews = 72;
constexpr double kSmallest = 1 / limits::kMagnitude;

constexpr std::array<Double3, 6> kAxisDirections = {
    {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}};

/// How far lines reach beyond the surfaces.
struct LineRoom {
  double pixels = 0;
  double world = 0;
};

LineRoom line_room(const Frame& frame) {
  LineRoom room;
  for (const Draw& draw : frame.draws) {
    if (const std::optional<Outline>& outline = draw.material->outline) {
      double& widest = outline->units == Outline::Units::kWorld ? room.world : room.pixels;
      const int unit = outline->units == Outline::Units::kHeight ? frame.height : 1;
      widest = std::max(widest, static_cast<double>(outline->width) * unit);
    }
  }
  room.pixels += frame.ink ? frame.ink->width : 0;
  return room;
}

/// A vertex as one axis of the picture sees it.
struct Spot {
  double across;
  double depth;
};

/// The greatest depth from which the spots are within `slope` of the line of sight, with the eye free to move across.
double eye_depth(std::span<const Spot> spots, double slope) {
  double right = -Box::kInfinity;
  double left = -Box::kInfinity;
  for (const Spot& spot : spots) {
    right = std::max(right, spot.across - slope * spot.depth);
    left = std::max(left, -spot.across - slope * spot.depth);
  }
  return -(right + left) / (2 * slope);
}

/// Where an eye at `depth` sees the outermost spots equally far to each side.
double eye_across(std::span<const Spot> spots, double depth) {
  double across = 0;
  for (int round = 0; round < 8; ++round) {  // Moving the eye may change which spots are outermost.
    const auto [left, right] =
        std::ranges::minmax(spots, {}, [&](const Spot& spot) { return (spot.across - across) / (spot.depth - depth); });
    const double share = (left.depth - depth) / ((left.depth - depth) + (right.depth - depth));
    const double next = left.across + (right.across - left.across) * share;
    if (next == across) {
      break;
    }
    across = next;
  }
  return across;
}

/// For the picture's width and its height.
using Pair = std::array<double, 2>;

/// The directions in which a vertex is extreme if it is outermost, seen from where the objects span `slopes`.
void add_side_directions(const Camera& view, const Pair& slopes, std::vector<Double3>& directions) {
  for (const auto& [side, slope] : {std::pair(view.right, slopes[0]), std::pair(view.up, slopes[1])}) {
    directions.insert(directions.end(), {side - view.forward * slope, -side - view.forward * slope});
  }
}

/// The outermost vertices of all views, laid over each other in the camera's axes, from the pivot.
class Silhouette {
 public:
  /// Each vertex counts as a cube that reaches `swell` from it. On a pinned axis the pivot stays in the middle of the
  /// picture, as it would if the objects were mirrored about it.
  Silhouette(const Double3& pivot, std::array<bool, 2> pinned, double swell)
      : pivot_(pivot), pinned_(pinned), swell_(swell) {}

  void add(const Camera& view, std::span<const Double3> points) {
    for (const Double3& point : points) {
      const Double3 offset = point - pivot_;
      const double depth = dot(offset, view.forward);
      const Pair across = {dot(offset, view.right), dot(offset, view.up)};
      Pair low{};
      Pair high{};
      for (std::size_t axis = 0; axis < 2; ++axis) {
        low[axis] = (pinned_[axis] ? -std::abs(across[axis]) : across[axis]) - swell_;
        high[axis] = (pinned_[axis] ? std::abs(across[axis]) : across[axis]) + swell_;
        for (const double side : {low[axis], high[axis]}) {
          spots_[axis].push_back({side, depth - swell_});
        }
      }
      box_.add(Box{{low[0], low[1], depth - swell_}, {high[0], high[1], depth + swell_}});
    }
  }

  const Box& box() const { return box_; }

  /// The nearest place, at least `clearance` before the objects, from which they are centred and within `slopes`.
  Double3 eye(const Pair& slopes, double clearance) const {
    // The share is for a target so far off that the clearance would be rounded away.
    const double depth = std::min({eye_depth(spots_[0], slopes[0]), eye_depth(spots_[1], slopes[1]),
                                   box_.low.z - std::max(clearance, std::abs(box_.low.z) * 1e-9)});
    return {pinned_[0] ? 0 : eye_across(spots_[0], depth), pinned_[1] ? 0 : eye_across(spots_[1], depth), depth};
  }

  Pair slopes_from(const Double3& eye) const {
    Pair slopes{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (const Spot& spot : spots_[axis]) {
        slopes[axis] = std::max(slopes[axis], (spot.across - (axis == 0 ? eye.x : eye.y)) / (spot.depth - eye.z));
      }
    }
    return slopes;
  }

 private:
  Double3 pivot_;
  std::array<bool, 2> pinned_;
  double swell_;
  std::array<std::vector<Spot>, 2> spots_;
  Box box_;
};

/// Adds the outermost points of the objects' shadows. `directions` has an equal run for each view.
void add_shadows(std::span<const SceneObject> objects, std::span<const Camera> views,
                 std::span<const Double3> directions, const FramingRules& rules, Silhouette& silhouette) {
  const std::size_t per_view = directions.size() / views.size();
  std::vector<std::pair<const Camera*, Affine>> shadows;
  std::vector<Double3> searched;
  for (std::size_t i = 0; i < views.size(); ++i) {
    for (const Affine& map : rules.shadows(views[i])) {
      shadows.emplace_back(&views[i], map);
      // The vertex whose image under a map is farthest along d is the one farthest along the map's transpose times d.
      for (const Double3& d : directions.subspan(i * per_view, per_view)) {
        searched.push_back({dot(map.x, d), dot(map.y, d), dot(map.z, d)});
      }
    }
  }
  const std::vector<Double3> points = support_points(objects, searched);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto& [view, map] = shadows[i / per_view];
    silhouette.add(*view, std::array{map.point(points[i])});
  }
}

/// Sets near and far round depths from the camera. The slack is for outlines, whose hulls lie outside the surfaces.
void set_depth_range(Camera& camera, double nearest, double farthest, double slack) {
  camera.near = camera.orthographic ? nearest - slack : std::max(nearest - slack, nearest / 2);
  camera.far = farthest + slack;
}

}  // namespace

Camera Turntable::view(Camera camera, int index) const {
  if (index != 0) {
    const Affine turn = rotation(axis, 360.0 * index / views);
    camera.position = pivot + turn.vector(camera.position - pivot);
    camera.right = turn.vector(camera.right);
    camera.up = turn.vector(camera.up);
    camera.forward = turn.vector(camera.forward);
  }
  return camera;
}

Double3 center_of(std::span<const SceneObject> objects) {
  const Box box = box_of(support_points(objects, kAxisDirections));
  return box.empty() ? Double3() : box.center();
}

void frame_objects(std::span<const SceneObject> objects, const Frame& frame, const std::optional<Double3>& target,
                   Camera& camera, Turntable& turntable, const FramingRules& rules) {
  const LineRoom lines = line_room(frame);
  const double margin = rules.margin.value_or(kMargin * std::min(frame.width, frame.height) + lines.pixels);
  // The room for objects each way, in halves of the picture's height.
  const auto room = [&](int side) { return std::max(side - 2 * margin, side / 4.0) / frame.height; };
  const Pair rooms = {room(frame.width), room(frame.height)};
  const Pair slopes = {rooms[0] * camera.half_height, rooms[1] * camera.half_height};

  const Turntable sampled{.axis = turntable.axis, .views = std::min(turntable.views, kMostViews)};
  std::vector<Camera> views;
  std::vector<Double3> directions(kAxisDirections.begin(), kAxisDirections.end());
  for (int index = 0; index < sampled.views; ++index) {
    const Camera& view = views.emplace_back(sampled.view(camera, index));
    directions.insert(directions.end(), {view.forward, -view.forward});
    add_side_directions(view, {0, 0}, directions);
    if (!camera.orthographic) {
      // The objects fill only one axis. A lesser slope finds the vertices that are about outermost on the other.
      add_side_directions(view, {slopes[0] / 2, slopes[1] / 2}, directions);
      add_side_directions(view, slopes, directions);
    }
  }
  std::vector<Double3> points = support_points(objects, directions);
  if (points.empty()) {
    points.assign(directions.size(), target.value_or(Double3()));
  }
  const Box box = box_of(std::span(points).first(kAxisDirections.size()));
  turntable.pivot = target.value_or(box.center());
  if (rules.axis_point && !target) {
    turntable.pivot = *rules.axis_point + turntable.axis * dot(box.center() - *rules.axis_point, turntable.axis);
  }
  const double diagonal = length(box.high - box.low);
  // What has no size is framed like a unit sphere.
  const double swell = diagonal < kSmallest ? 1 : lines.world;
  const double size = diagonal + 2 * swell;

  Silhouette silhouette(turntable.pivot, {target || turntable.views > 1, target.has_value()}, swell);
  const std::size_t per_view = (points.size() - kAxisDirections.size()) / views.size();
  for (std::size_t i = 0; i < views.size(); ++i) {
    silhouette.add(views[i], std::span(points).subspan(kAxisDirections.size() + i * per_view, per_view));
  }
  if (rules.shadows) {
    add_shadows(objects, views, std::span(directions).subspan(kAxisDirections.size()), rules, silhouette);
  }
  const Box& seen = silhouette.box();
  Double3 eye = seen.center();
  if (camera.orthographic) {
    const Double3 half = (seen.high - seen.low) * 0.5;
    camera.half_height = std::max({half.x / rooms[0], half.y / rooms[1], size * 1e-6});
    eye.z = seen.low.z - size;
  } else {
    const double clearance = size / 100;  // For a needle that points at the camera.
    eye = silhouette.eye(slopes, clearance);
    if (!target && views.size() == 1 && !any_playing(objects)) {
      // Now that the slopes are known, a still can be centred to the pixel.
      directions.clear();
      add_side_directions(camera, silhouette.slopes_from(eye), directions);
      silhouette.add(camera, support_points(objects, directions));
      eye = silhouette.eye(slopes, clearance);
    }
  }
  camera.position = turntable.pivot + camera.right * eye.x + camera.up * eye.y + camera.forward * eye.z;
  const double farthest = seen.high.z - eye.z;
  const double pixel = 2 * camera.half_height * (camera.orthographic ? 1 : farthest) / frame.height;
  set_depth_range(camera, seen.low.z - eye.z, farthest, std::max(size / 20, farthest * 1e-3) + lines.pixels * pixel);
}

void cover_present_poses(std::span<const SceneObject> objects, Camera& camera) {
  const double slack = (camera.far - camera.near) / 100;
  for (const Double3& point : present_support_points(objects, std::array{camera.forward, -camera.forward})) {
    const double depth = dot(point - camera.position, camera.forward);
    if (depth < camera.near || depth > camera.far) {
      const double least = camera.orthographic ? -Box::kInfinity : camera.near / 1000;
      camera.near = std::min(camera.near, std::max(depth - slack, least));
      camera.far = std::max(camera.far, depth + slack);
    }
  }
}

void fit_depth_range(const Frame& frame, Camera& camera) {
  const LineRoom lines = line_room(frame);
  const double aspect = static_cast<double>(frame.width) / frame.height;
  // What is in view is at most this many times farther away than it is deep.
  const double corner = std::sqrt(1 + camera.half_height * camera.half_height * (1 + aspect * aspect));
  const Double3 swell{lines.world, lines.world, lines.world};
  double nearest = Box::kInfinity;
  double farthest = 0;
  for (const Draw& draw : frame.draws) {
    const Box world = world_bounds(draw);
    const Box box{world.low - swell - camera.position, world.high + swell - camera.position};
    double front = Box::kInfinity;
    double back = -Box::kInfinity;
    for (const Double3& point : box.corners()) {
      front = std::min(front, dot(point, camera.forward));
      back = std::max(back, dot(point, camera.forward));
    }
    if (back < 0 || (back < kSmallest && !camera.orthographic)) {
      continue;
    }
    if (!camera.orthographic) {
      // A floor passes under the camera, but cannot be seen nearer than it is. From inside a box there is no telling.
      const Double3 closest{std::clamp(0.0, box.low.x, box.high.x), std::clamp(0.0, box.low.y, box.high.y),
                            std::clamp(0.0, box.low.z, box.high.z)};
      const double known = std::max(front, length(closest) / corner);
      front = std::clamp(known, back * (known > 0 ? 1e-9 : 1e-6), back);
    }
    nearest = std::min(nearest, front);
    farthest = std::max(farthest, back);
  }
  if (nearest > farthest) {
    nearest = farthest = 1;
  }
  const double pixel = 2 * camera.half_height * (camera.orthographic ? 1 : farthest) / frame.height;
  set_depth_range(camera, nearest, farthest, std::max(farthest, farthest - nearest) / 100 + (lines.pixels + 1) * pixel);
}

}  // namespace celrast

// Where a camera must stand for the objects to fill the picture, and the depths that it must see.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/build/objects.h"

namespace celrast {

/// A camera that goes round `pivot` in equal steps.
struct Turntable {
  Double3 pivot;
  Double3 axis{0, 1, 0};
  int views = 1;

  /// `camera` is that of view 0.
  Camera view(Camera camera, int index) const;
};

/// What sprites ask of a framed camera, beyond that the objects fit.
struct FramingRules {
  std::optional<Double3> axis_point;  ///< The turntable's axis goes through it, unless the camera has a target.
  std::optional<double> margin;       ///< In pixels, in place of the usual one and the lines' width.
  /// For a view, the maps that take a point to its shadows, which must be in the picture too.
  std::function<std::vector<Affine>(const Camera&)> shadows;
};

/// The middle of the objects' box; the origin if there are none.
Double3 center_of(std::span<const SceneObject> objects);

/// Sets the position, near and far of `camera`, and an orthographic one's height, so that the objects fill `frame`
/// from every view of `turntable`, whose pivot it sets. The camera looks at `target` if there is one; otherwise the
/// objects are centred in the picture.
void frame_objects(std::span<const SceneObject> objects, const Frame& frame, const std::optional<Double3>& target,
                   Camera& camera, Turntable& turntable, const FramingRules& rules = {});

/// Moves near and far out, if the present poses reach past those that frame_objects() saw.
void cover_present_poses(std::span<const SceneObject> objects, Camera& camera);

/// Sets near and far for a camera that stands anywhere, even among the objects.
void fit_depth_range(const Frame& frame, Camera& camera);

}  // namespace celrast

// The spot that a sprite stands on, and where points of the world fall in its picture.
#pragma once

#include <span>

#include "scene/build/objects.h"
#include "scene/camera/screen_offset.h"

namespace celrast {

/// Under the first object's origin, and level with the lowest point of the objects at rest, so that it is the same in
/// every clip. If that origin is not within their footprint, under their middle. Attached props do not count.
Double3 ground_point(std::span<const SceneObject> objects);

/// A frame's camera near one point, where even a perspective one has a definite scale.
class LocalProjection {
 public:
  LocalProjection(const Frame& frame, const Double3& point);

  /// From the picture's top-left corner.
  ScreenOffset place() const { return place_; }
  ScreenOffset to_screen(const Double3& offset) const;
  /// The offset that is square to the line of sight.
  Double3 to_world(const ScreenOffset& offset) const;

 private:
  Double3 right_;
  Double3 down_;
  double pixel_;  ///< In world units.
  ScreenOffset place_;
};

}  // namespace celrast

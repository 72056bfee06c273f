// Finds a humanoid's face from its mesh alone, since materials may have any name, in any language.
#pragma once

#include <vector>

#include "assets/model/model_data.h"
#include "assets/model/pose_request.h"

namespace celrast {

struct Face {
  /// Indices of the materials that the cheeks, the nose and the mouth mostly show from the front.
  std::vector<std::size_t> materials;
  /// The share of that area that other materials shade: a hat's brim, a hood or a long fringe.
  double shaded_share = 0;
};

/// Of a humanoid that has a head, at rest. `to_light` is in the figure's axes: +X to its left, +Y up and +Z ahead.
Face find_face(const Model& model, const Pose& pose, const Double3& to_light);

}  // namespace celrast

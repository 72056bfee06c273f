// The size of a figure's head, measured from its mesh, since heads differ far more than skeletons show.
#pragma once

#include "assets/animation/humanoid/rig.h"

namespace celrast {

/// In figure space, at rest. Long hair, tall ears and the tip of a hat are left out.
struct HeadShape {
  Double3 chin;  ///< Level with the chin, under the middle of the head.
  double height = 0;
  double half_width = 0;
  double eye_level = 0;  ///< Above the chin.
};

/// The rig must have a head. Measured once for each model.
HeadShape head_shape(const Model& model, const Rig& rig);

/// Whether a bone is the head or a part of it.
inline bool is_of_head(std::optional<HumanBone> which) {
  return which && (*which == bone::kHead || *which == bone::kJaw || *which % bone::kRight == bone::kEye);
}

}  // namespace celrast

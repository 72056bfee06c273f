// Chooses a light's shadow maps: cascades, fitted to the visible receivers in the manner of Lauritzen and others,
// "Sample Distribution Shadow Maps", but from bounding boxes. Each map covers only where a caster can darken something
// that the camera sees, with texels under half the size of the pixels there. So one light may need several: by distance
// from the camera, and for a point light or a wide spot, by face of a cube.
#pragma once

#include "raster/shadow/shadow_bodies.h"
#include "raster/shadow/shadow_face.h"

namespace celrast {

struct ShadowView {
  View view;
  int face = ShadowFace::kAny;
  /// It serves pixels from this depth in the camera's view up to the next.
  float from_depth = 0;
  float to_depth = 0;
  /// Floors that the light slants across have a finer map to themselves.
  std::vector<const Draw*> floors;
  bool for_floors = false;

  bool serves(const Draw& draw) const {
    return (std::find(floors.begin(), floors.end(), &draw) != floors.end()) == for_floors;
  }
};

struct ShadowFit {
  std::vector<ShadowView> views;
  std::vector<const Draw*> left_out;  ///< Casters that can darken nothing.
};

/// `camera` has the size of the finished picture.
ShadowFit fit_shadows(const Light& light, std::span<const ShadowBody> bodies, const View& camera,
                      std::size_t caster_triangles);

}  // namespace celrast

// A posed model's triangles one by one, for code that measures it.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <limits>

#include "assets/animation/pose.h"

namespace celrast {

/// A triangle that has an area, in the model's space.
struct Facet {
  std::array<Double3, 3> corners;
  Double3 normal;
  double area = 0;  ///< In a sample of the triangles, also that of those which it stands for.
  const MeshInstance* instance = nullptr;
  std::size_t first_corner = 0;  ///< Into the mesh's indices.
  std::size_t material = 0;

  Double3 center() const { return (corners[0] + corners[1] + corners[2]) * (1.0 / 3); }
};

inline constexpr std::size_t kEveryFacet = std::numeric_limits<std::size_t>::max();

/// Visits an even sample of about `most` facets, or all of them if there are no more. Small parts are visited whole.
void for_each_facet(const PosedModel& model, std::size_t most, const std::function<void(const Facet&)>& visit);

/// A box round the model; not the tightest, where nodes turn their meshes.
Box rough_bounds(const PosedModel& model);

}  // namespace celrast

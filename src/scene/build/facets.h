// A posed model's triangles one by one, for code that measures it.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <limits>

#include "assets/animation/pose.h"
#include "assets/texture/texels.h"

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

/// 0, 1 and 2 are x, y and z.
inline double along_axis(const Double3& v, std::size_t axis) { return axis == 0 ? v.x : (axis == 1 ? v.y : v.z); }

/// What a material's keys say of its alpha.
struct AlphaKeys {
  explicit AlphaKeys(const ModelMaterial& material);

  bool blended = false;
  bool masked = false;
  double opacity = 1;
  double cutoff = 0.5;
  const ModelMap* texture = nullptr;
};

/// The places of a texture that a facet shows.
class TexelSamples {
 public:
  TexelSamples(const Facet& facet, const ModelMap& map);

  /// How many texels the facet covers.
  double texels() const { return texels_; }
  /// How many samples it deserves: more for more texels, up to a few dozen.
  int count() const;
  /// The column and row of one of them. They are spread evenly over the facet.
  std::array<int, 2> at(int index) const;

 private:
  const ModelMap& map_;
  std::array<Double3, 3> corners_{};  ///< In texels, from the top-left corner.
  double texels_ = 0;
};

/// The largest alpha of the facet's vertex colours; 1 if it has none.
double most_vertex_alpha(const Facet& facet);

}  // namespace celrast

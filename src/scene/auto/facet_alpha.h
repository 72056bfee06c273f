// Where a facet's alpha comes from: its material's keys, the texels that it shows, and its vertex colours.
#pragma once

#include <array>
#include "assets/texture/texels.h"
#include "scene/build/facets.h"

namespace celrast {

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

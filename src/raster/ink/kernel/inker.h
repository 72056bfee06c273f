// Ink lines, found where neighbouring pixels differ in depth, normal or id (Saito and Takahashi, "Comprehensible
// Rendering of 3-D Shapes"). Each sample position is searched as a picture of its own, and the results are averaged,
// which antialiases the lines.
#pragma once

#include "raster/shade/plan.h"
#include "raster/tile/kernel/patches.h"
#include "simd/vec.h"

namespace celrast::CELRAST_ISA {

class Inker {
 public:
  /// How much ink lies on each finished pixel of a tile, as Canvas::write() takes it. Null if there is none.
  const float* draw(const FramePlan& plan, int tile_index);

 private:
  /// A triangle as one pixel sees it.
  struct Facet {
    Float3 normal;
    float slope_x;  ///< Of the nearness, per pixel.
    float slope_y;
    const Layer* layer;
  };

  void describe_facets();
  /// Whether a line passes between a pixel and the one to its right or below it.
  bool is_edge(int x, int y, bool right) const;
  /// Whether a sample falls exactly between two flush faces, where it may see a side that is hidden everywhere else.
  bool is_seam(int x, int y, bool right) const;
  const Facet& facet_at(int x, int y, std::int32_t id) const;
  void stamp(int x, int y, bool right);
  /// Inks `plane_`. Returns whether it did.
  bool draw_sample(int sample);
  void prepare(const Ink& ink);

  const Ink* ink_ = nullptr;
  float cos_crease_ = 0;
  int reach_ = 0;  ///< A stamp is the disc of ink laid on each edge. This is its radius, in pixels.
  std::array<std::vector<float>, 2> stamps_;  ///< For an edge below a pixel, and one to its right.
  float stamp_width_ = 0;

  Tile tile_;
  Patches patches_;
  struct QuadFacets {
    const Triangle* triangle;
    std::int32_t next;  ///< The quad's next triangle.
    std::array<Facet, 4> pixels;
  };
  std::vector<QuadFacets> facets_;
  std::vector<std::int32_t> first_facets_;  ///< By quad, in rows.
  std::vector<std::int32_t> ids_;           ///< One sample's, in rows.
  std::vector<float> nearness_;
  std::vector<float> plane_;  ///< One sample's ink, with a margin for the stamps.
  std::vector<float> coverage_;
};

}  // namespace celrast::CELRAST_ISA

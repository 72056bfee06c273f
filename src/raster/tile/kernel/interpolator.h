// A mesh's attributes at pixel centres, with perspective.
#pragma once

#include "raster/tile/kernel/curvature.h"
#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// What a shadow lookup needs to know of the pixels, beside their normals.
struct Receiver {
  Vec3 position;  ///< From the camera, and never far off the triangle.
  Float depth;
  Vec3 bulge;   ///< From the flat triangle out to the curved surface that its normals describe.
  Float twist;  ///< On a saddle, how far that surface lies both above and below the triangle; else 0.
};

/// Where a vector of quads lies on its mesh.
struct QuadsOnMesh {
  Point point;
  Attribute normals;  ///< Turned towards the eye's side.
  Vec3 normal;
  Vertices<kQuads> vertices;
};

struct Batch {
  std::size_t size = 0;
  std::span<const Patch> quads;  ///< Empty if it holds whole blocks.
  std::array<Surface, kBatchSize> surfaces;
  std::array<Receiver, kBatchSize> receivers;
  std::uint32_t curved = 0;                     ///< A bit for each vector whose receivers have their bulge and twist.
  std::array<QuadsOnMesh, kBatchSize> on_mesh;  ///< Not for whole blocks.

  std::span<const Patch> quads_of(std::size_t vector) const {
    return quads.empty()
               ? quads
               : quads.subspan(vector * kQuads, std::min<std::size_t>(kQuads, quads.size() - vector * kQuads));
  }
};

inline bool tints_by_vertex(const Layer& layer) { return layer.material->vertex_colors && !layer.mesh->colors.empty(); }

class Interpolator {
 public:
  /// What to write beside the normal and the view direction.
  struct Options {
    bool positions = false;
    int uv_sets = 0;
    bool colors = false;         ///< Into the albedo and alpha.
    bool encode_colors = false;  ///< For the gamma working space.
    bool receivers = false;
  };

  Interpolator(const Tile& tile, const Layer& layer, Options options);

  /// A vector for each block.
  void interpolate_blocks(std::span<const Patch> blocks, Batch& batch) const;
  /// A vector for each kQuads of them.
  void interpolate_quads(std::span<const Patch> quads, Batch& batch) const;
  /// interpolate_quads() leaves out the receivers' bulge and twist, which few vectors need. This adds them to each
  /// vector whose bit is set.
  void add_curvature(Batch& batch, std::uint32_t vectors) const;
  /// Only their uvs, and their colours or an alpha of 1.
  void interpolate_paint(std::span<const Patch> quads, Surface* surfaces) const;

 private:
  void interpolate_run(const Patch* patch, std::span<const Pixels> pixels, Surface* surfaces,
                       Receiver* receivers) const;
  void curve(const Curvature& curvature, const Point& point, const Vec3& mesh_normal, Receiver& receiver) const;
  bool has_details() const {
    return options_.positions || options_.uv_sets > 0 || options_.colors || nearest_maps_ || tangents_;
  }
  template <int kCount>
  void add_details(const Vertices<kCount>& vertices, const Point& point, Float side, Surface& surface) const;
  template <int kCount>
  void paint(const Vertices<kCount>& vertices, const Point& point, Surface& surface) const;
  template <int kCount>
  Float receiver_depth(const Corners<kCount>& corners, const Point& point) const;
  void prefetch_normals(std::span<const Patch> quads) const;
  void follow_rays(const Pixels* pixels, Batch& batch) const;

  const Tile& tile_;
  const Layer& layer_;
  Options options_;
  bool orthographic_;
  bool tangents_;
  bool nearest_maps_;
  bool curved_;
  bool fine_;
  const ChartBounds* charts_ = nullptr;  ///< By vertex, if there are nearest maps and uvs.
  /// The ray through pixel (x, y) is ray_ + x ray_per_x_ + y ray_per_y_. In an orthographic view that is its start.
  Float3 ray_;
  Float3 ray_per_x_;
  Float3 ray_per_y_;
  Float3 forward_;
  float slack_;
  float least_scale_;  ///< From the mesh to the world.
  float least_twist_;  ///< A quarter of a pixel, in the mesh.
};

}  // namespace celrast::CELRAST_ISA

// A mesh's attributes at pixel centres, with perspective. Each quad of a vector may be on a triangle of its own.
#pragma once

#include "raster/kernel/tile.h"
#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// What a shadow lookup needs to know of the pixels.
struct Receiver {
  Vec3 position;  ///< From the camera, and never far off the triangle.
  Float depth;
  Vec3 normal;  ///< Without the normal map.
  Vec3 bulge;   ///< From the flat triangle out to the curved surface that its normals describe.
};

inline bool tints_by_vertex(const Layer& layer) { return layer.material->vertex_colors && !layer.mesh->colors.empty(); }

/// Calls `visit(patches, count)` with a vector's worth of quads. Past `count`, the last one is repeated.
template <class Visit>
void for_each_vector(std::span<const Patch> quads, const Visit& visit) {
  std::array<Patch, kQuads> last;
  for (std::size_t first = 0; first < quads.size(); first += kQuads) {
    const std::size_t count = std::min<std::size_t>(kQuads, quads.size() - first);
    const Patch* patches = &quads[first];
    if (count < kQuads) {
      last.fill(quads.back());
      std::copy_n(patches, count, last.begin());
      patches = last.data();
    }
    visit(patches, static_cast<int>(count));
  }
}

/// The pixels of a vector's worth of quads, in the view.
inline std::array<Int, 2> pixels_of(const Tile& tile, const Patch* quads) {
  const Int xy = bits_of(spread<2>(load_quads([&](int quad) { return quads + quad; })));
  return {(xy & 0xFFFF) + ((lane_x() & 1) + tile.left), shift_right_unsigned<16>(xy) + ((lane_y() & 1) + tile.top)};
}

class Interpolator {
 public:
  struct Options {
    bool colors = false;
    bool encode_colors = false;  ///< For the gamma working space.
    bool receivers = false;
  };

  Interpolator(const View& view, const Layer& layer, Options options);

  /// One triangle for all the quads, or one for each.
  void load(const Triangle* triangle) {
    if (triangle != loaded_) {
      load_one(triangle);
    }
  }
  void load(const Patch* quads);

  /// Leaves the vertex colour in the albedo. `receiver` is written if the options ask for it.
  void interpolate(Int x, Int y, Surface& surface, Receiver& receiver) const;
  /// Only the uvs and alpha.
  void interpolate_alpha(Int x, Int y, Surface& surface) const;
  /// The normal at the triangle's point nearest to the pixel's centre, roughly, so a sliver cannot make it wild.
  Vec3 normal_within(Int x, Int y) const;
  /// The change in nearness from one pixel to the next.
  Vec2 nearness_slope() const;

 private:
  /// Four components, side by side in each quad: at the first corner, and from there to the other two.
  struct Attribute {
    Float first;
    Float to_b;
    Float to_c;
  };
  /// A place on the triangles.
  struct Point {
    Float b;  ///< The weights of the source's second and third vertices.
    Float c;
    Float nearness;
    Float depth;

    template <int kComponent>
    Float of(const Attribute& attribute) const {
      return spread<kComponent>(attribute.first) +
             (b * spread<kComponent>(attribute.to_b) + c * spread<kComponent>(attribute.to_c));
    }
    Vec3 xyz(const Attribute& attribute) const { return {of<0>(attribute), of<1>(attribute), of<2>(attribute)}; }
  };

  void load_one(const Triangle* triangle);
  template <bool kSame, class Pick>
  void load_triangles(const Pick& triangle_of);
  template <bool kWithin>
  Point locate(Int x, Int y) const;
  void interpolate_uvs(const Point& point, Surface& surface) const;

  const Layer& layer_;
  Options options_;
  bool orthographic_;
  bool uvs_;
  bool tangents_;
  bool curved_;
  /// The ray through pixel (x, y) is ray_ + x ray_per_x_ + y ray_per_y_. In an orthographic view that is its start.
  Float3 ray_;
  Float3 ray_per_x_;
  Float3 ray_per_y_;
  Float3 forward_;
  const Triangle* loaded_ = nullptr;

  Int origin_x_;
  Int origin_y_;
  Float edge_b_;  ///< x and y from the first corner, over the area.
  Float edge_c_;
  std::array<Float, 3> nearness_;
  Float side_;  ///< -1 on a back face, else 1.
  bool pieces_ = false;
  Mask is_piece_;
  Float weights_b_;
  Float weights_c_;
  Attribute normal_;
  Attribute uv_;
  Attribute color_;
  Attribute tangent_;
  std::array<Float, 3> curvature_;  ///< Along edges ab, ac and bc.
};

}  // namespace celrast::CELRAST_ISA

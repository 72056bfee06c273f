// A layer is the surface or the outline of one draw, prepared for one view: its matrix, its culling and its alpha mode.
#pragma once

#include <optional>

#include "raster/frame/view.h"

namespace celrast {

enum class Coverage { kOpaque, kMasked, kBlended };

struct Layer {
  const Draw* draw = nullptr;
  const Mesh* mesh = nullptr;
  const Material* material = nullptr;

  /// The mesh's adjacency (Mesh::across_edges) if this is the draw's outline; null if it is its surface.
  const std::uint32_t* across_edges = nullptr;
  Coverage coverage = Coverage::kOpaque;
  float cutoff = 0;  ///< For kMasked.
  bool mirrored = false;
  bool cull_back = false;
  bool shows_backs = false;  ///< In a shadow map: the camera is likely to see its back faces.

  /// Subtracted from positions first, so that a mesh modelled far from its origin keeps its precision.
  Float3 pivot;
  ClipRows to_clip;
  /// The eye, in homogeneous mesh coordinates from the pivot.
  Float4 eye;
  /// The columns of the matrices that take the mesh's directions and normals to the world.
  std::array<Float3, 3> vectors_to_world;
  std::array<Float3, 3> normals_to_world;

  std::optional<HalfSpace> plane;  ///< The plane of a part that is flat along an axis of its mesh, such as a floor.
  Box bounds;                      ///< In the world.

  bool is_outline() const { return across_edges != nullptr; }
  /// For a layer that is not blended: whether any pixel can fail the alpha test.
  bool tests_alpha() const;
  const MeshPart& part() const { return mesh->parts[draw->part]; }
};

/// The draw's surface, with its material's alpha mode and sides. Nothing if it is out of view.
std::optional<Layer> surface_layer(const Draw& draw, const View& view);

/// The draw's outline, if it has one in view. `pixel` is how many of the view's pixels make one of the picture's.
std::optional<Layer> outline_layer(const Draw& draw, const View& view, int pixel);

/// For passes that cannot blend: turns a blended layer into a masked one, which is drawn wherever its alpha is above
/// 2%.
void make_solid(Layer& layer);

}  // namespace celrast

// A draw as one view sees it.
#pragma once

#include <optional>

#include "raster/frame/view.h"

namespace celrast {

enum class Coverage { kOpaque, kMasked, kBlended };

struct Layer {
  const Draw* draw = nullptr;
  const Mesh* mesh = nullptr;
  const Material* material = nullptr;

  /// Set if this is the draw's outline and not its surface.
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
  /// The images of the mesh's three axes.
  std::array<Float3, 3> vectors_to_world;
  std::array<Float3, 3> normals_to_world;

  std::optional<HalfSpace> plane;  ///< Its border holds the part, if that is flat along an axis of the mesh.
  Box bounds;                      ///< In the world.

  bool is_outline() const { return across_edges != nullptr; }
  const MeshPart& part() const { return mesh->parts[draw->part]; }
};

/// The draw's surface, with its material's alpha mode and sides. Nothing if it is out of view.
std::optional<Layer> surface_layer(const Draw& draw, const View& view);

/// The draw's outline, if it has one in view. `pixel` is how many of the view's pixels make one of the picture's.
std::optional<Layer> outline_layer(const Draw& draw, const View& view, int pixel);

/// Where blending is not possible, a blended surface is there unless it is quite clear.
void make_solid(Layer& layer);

}  // namespace celrast

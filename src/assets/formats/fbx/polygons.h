// The faces of a mesh, and the layer elements that give them normals, uvs, colours and materials.
#pragma once

#include <cstdint>
#include <vector>

#include "assets/formats/fbx/syntax/document.h"

namespace celrast::fbx {

struct Polygons {
  /// Throws Error for an index that is out of range, or a face beyond the limit.
  Polygons(const Document& document, const Object& geometry, std::size_t points_in_mesh);

  std::size_t size() const { return starts.size() - 1; }

  std::size_t point_count = 0;
  std::vector<std::uint32_t> points;     ///< For each corner, its control point: an entry of the mesh's Vertices.
  std::vector<std::uint32_t> starts{0};  ///< Each polygon's first corner, and then the number of corners.
};

/// A layer element: values that belong to the corners, the control points, the polygons or the whole of a mesh, listed
/// either in their order or through an array of indices.
class LayerElement {
 public:
  /// `values` and `indices` name the element's arrays, and `width` is how many numbers a value has.
  LayerElement(const Document& document, const Record& element, const Polygons& polygons, std::string_view values,
               std::string_view indices, std::size_t width);

  bool empty() const { return values_.empty(); }
  /// Null if the corner has no value.
  const float* at(std::uint32_t polygon, std::uint32_t corner);
  /// Whether at() has met an array that is too short, or an index that is too large.
  bool is_damaged() const { return damaged_; }

 private:
  enum class Mapping { kCorner, kPoint, kPolygon, kAll };

  const Polygons& polygons_;
  std::size_t width_;
  std::vector<float> values_;
  std::vector<std::int32_t> indices_;
  Mapping mapping_ = Mapping::kAll;
  bool damaged_ = false;
};

/// For a mesh that has no normals: one for each corner, as its smoothing groups or its hard edges imply.
/// Empty if it has neither.
std::vector<Float4> normals_from_smoothing(const Document& document, const Object& geometry, const Polygons& polygons,
                                           std::span<const Float4> positions);

}  // namespace celrast::fbx

#include "assets/formats/fbx/polygons.h"

#include <algorithm>

#include "assets/formats/fbx/syntax/arrays.h"
#include "assets/mesh/vertices.h"
#include "base/disjoint_sets.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

/// A side of a polygon, from one corner to the next.
struct Side {
  std::uint64_t ends;  ///< Its two control points, the lower first.
  std::uint32_t polygon;
  std::uint32_t low_corner;
  std::uint32_t high_corner;
  bool soft;
};

std::vector<Side> sorted_sides(const Polygons& polygons, const std::vector<bool>& soft_from_corner) {
  std::vector<Side> sides;
  for (std::uint32_t polygon = 0; polygon < polygons.size(); ++polygon) {
    const std::uint32_t first = polygons.starts[polygon];
    const std::uint32_t end = polygons.starts[polygon + 1];
    for (std::uint32_t corner = first; corner < end; ++corner) {
      std::uint32_t low = corner;
      std::uint32_t high = corner + 1 < end ? corner + 1 : first;
      if (polygons.points[low] > polygons.points[high]) {
        std::swap(low, high);
      }
      sides.push_back({std::uint64_t{polygons.points[low]} << 32U | polygons.points[high], polygon, low, high,
                       soft_from_corner[corner]});
    }
  }
  std::ranges::stable_sort(sides, {}, &Side::ends);
  return sides;
}

}  // namespace

Polygons::Polygons(const Document& document, const Object& geometry, std::size_t points_in_mesh)
    : point_count(points_in_mesh) {
  const std::vector<std::int32_t> listed =
      read_array<std::int32_t>(document.tree(), (*geometry.record)["PolygonVertexIndex"]);
  points.reserve(listed.size());
  for (const std::int32_t index : listed) {
    // A polygon's last index has its bits flipped.
    points.push_back(index < 0 ? ~index : index);
    if (points.back() >= point_count) {
      document.fail(geometry,
                    "uses vertex " + std::to_string(points.back()) + ", but has " + std::to_string(point_count));
    }
    if (points.size() - starts.back() > limits::kFaceCorners) {
      document.fail(geometry, "has a face with more corners than the limit of " + std::to_string(limits::kFaceCorners));
    }
    if (index < 0 || points.size() == listed.size()) {
      starts.push_back(static_cast<std::uint32_t>(points.size()));
    }
  }
}

LayerElement::LayerElement(const Document& document, const Record& element, const Polygons& polygons,
                           std::string_view values, std::string_view indices, std::size_t width)
    : polygons_(polygons), width_(width), values_(read_array<float>(document.tree(), element[values])) {
  if (!indices.empty() && element["ReferenceInformationType"].keyword() != "Direct") {
    indices_ = read_array<std::int32_t>(document.tree(), element[indices]);
  }
  const std::size_t count = indices_.empty() ? values_.size() / width : indices_.size();
  const Keyword mapping = element["MappingInformationType"].keyword();
  if (mapping == "AllSame") {
    mapping_ = Mapping::kAll;
  } else if (mapping == "ByPolygonVertex") {
    mapping_ = Mapping::kCorner;
  } else if (mapping == "ByPolygon") {
    // Some exporters say so of values that are by corner. The same holds below.
    mapping_ = count != polygons.size() && count == polygons.points.size() ? Mapping::kCorner : Mapping::kPolygon;
  } else if (mapping.starts_with("ByVert") || mapping == "ByControlPoint") {
    mapping_ = count != polygons.point_count && count == polygons.points.size() ? Mapping::kCorner : Mapping::kPoint;
  } else if (count == polygons.points.size() || count == polygons.point_count) {
    mapping_ = count == polygons.points.size() ? Mapping::kCorner : Mapping::kPoint;
  } else if (count == polygons.size()) {
    mapping_ = Mapping::kPolygon;
  } else {
    values_.clear();
  }
}

const float* LayerElement::at(std::uint32_t polygon, std::uint32_t corner) {
  std::size_t place = mapping_ == Mapping::kCorner    ? corner
                      : mapping_ == Mapping::kPoint   ? polygons_.points[corner]
                      : mapping_ == Mapping::kPolygon ? polygon
                                                      : 0;
  if (empty() || (place < indices_.size() && indices_[place] < 0)) {
    return nullptr;  // A negative index is how a corner says that it has none.
  }
  if (!indices_.empty()) {
    place = place < indices_.size() ? indices_[place] : values_.size();
  }
  if ((place + 1) * width_ > values_.size()) {
    damaged_ = true;
    return nullptr;
  }
  return &values_[place * width_];
}

std::vector<Float4> normals_from_smoothing(const Document& document, const Object& geometry, const Polygons& polygons,
                                           std::span<const Float4> positions) {
  const Record& element = (*geometry.record)["LayerElementSmoothing"];
  const std::vector<std::int32_t> smoothing = read_array<std::int32_t>(document.tree(), element["Smoothing"]);
  const bool by_edge = element["MappingInformationType"].keyword() == "ByEdge";
  // An edge is given by the corner that it starts at, in one of the polygons that have it.
  const std::vector<std::int32_t> edges =
      by_edge ? read_array<std::int32_t>(document.tree(), (*geometry.record)["Edges"]) : std::vector<std::int32_t>();
  if (smoothing.empty() || smoothing.size() != (by_edge ? edges.size() : polygons.size())) {
    return {};
  }
  const std::size_t corners = polygons.points.size();
  std::vector<bool> soft(corners);
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    if (static_cast<std::size_t>(edges[edge]) < corners) {
      soft[edges[edge]] = smoothing[edge] != 0;
    }
  }

  // Polygons are smooth with each other across a soft edge, or where their groups, which are bits, overlap.
  DisjointSets<std::uint32_t> sets(corners);  // Of corners that share a normal.
  const std::vector<Side> sides = sorted_sides(polygons, soft);
  for (std::size_t i = 1; i < sides.size(); ++i) {
    const Side& a = sides[i - 1];
    const Side& b = sides[i];
    if (a.ends == b.ends && (by_edge ? a.soft || b.soft : (smoothing[a.polygon] & smoothing[b.polygon]) != 0)) {
      sets.join(a.low_corner, b.low_corner);
      sets.join(a.high_corner, b.high_corner);
    }
  }

  std::vector<Double3> sums(corners);
  const auto position = [&](std::uint32_t corner) { return to_double(positions[polygons.points[corner]]); };
  for (std::size_t polygon = 0; polygon < polygons.size(); ++polygon) {
    const std::uint32_t first = polygons.starts[polygon];
    Double3 area;
    for (std::uint32_t corner = first + 2; corner < polygons.starts[polygon + 1]; ++corner) {
      area = area + cross(position(corner - 1) - position(first), position(corner) - position(first));
    }
    for (std::uint32_t corner = first; corner < polygons.starts[polygon + 1]; ++corner) {
      Double3& sum = sums[sets.root(corner)];
      sum = sum + area;
    }
  }
  std::vector<Float4> normals(corners);
  for (std::uint32_t corner = 0; corner < corners; ++corner) {
    normals[corner] = to_float4(normalize(sums[sets.root(corner)]));
  }
  return normals;
}

}  // namespace celrast::fbx

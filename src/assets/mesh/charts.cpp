// The charts of a mesh's uvs, which are the tiles of its atlas.
#include <algorithm>
#include <array>
#include <limits>

#include "assets/mesh/mesh.h"
#include "base/assert.h"
#include "base/disjoint_sets.h"

namespace celrast {
namespace {

constexpr std::array kUvComponents{&Float4::x, &Float4::y, &Float4::z, &Float4::w};

/// A tile's far edge is already the next tile's first texel, so the bounds are drawn in by a little more than the
/// rounding of uvs with five decimals. A chart that spans the whole picture has no next tile, and is not bounded.
void draw_in(float& low, float& high) {
  if (high - low >= 1) {
    low = -std::numeric_limits<float>::max();
    high = std::numeric_limits<float>::max();
    return;
  }
  const float inset = std::min(0x1p-17F + 0x1p-21F * std::max(std::abs(low), std::abs(high)), (high - low) / 2);
  low += inset;
  high = std::max(high - inset, low);
}

std::vector<ChartBounds> find_chart_bounds(const Mesh& mesh) {
  CELRAST_ASSERT(mesh.uvs.size() == mesh.positions.size());
  DisjointSets<std::uint32_t> charts(mesh.uvs.size());  // A chart's root is its lowest vertex.
  for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner) {
    const std::uint32_t a = charts.root(mesh.indices[corner]);
    const std::uint32_t b = charts.root(mesh.indices[corner / 3 * 3]);
    charts.join(std::min(a, b), std::max(a, b));
  }
  std::vector<ChartBounds> bounds(mesh.uvs.size());
  for (std::uint32_t vertex = 0; vertex < bounds.size(); ++vertex) {
    const Float4& uv = mesh.uvs[vertex];
    bounds[vertex] = {uv, uv};
    ChartBounds& chart = bounds[charts.root(vertex)];
    for (const auto component : kUvComponents) {
      chart.low.*component = std::min(chart.low.*component, uv.*component);
      chart.high.*component = std::max(chart.high.*component, uv.*component);
    }
  }
  for (std::uint32_t vertex = 0; vertex < bounds.size(); ++vertex) {
    if (const std::uint32_t root = charts.root(vertex); root != vertex) {
      bounds[vertex] = bounds[root];
      continue;
    }
    for (const auto component : kUvComponents) {
      draw_in(bounds[vertex].low.*component, bounds[vertex].high.*component);
    }
  }
  return bounds;
}

}  // namespace

const std::vector<ChartBounds>& Mesh::chart_bounds() const {
  return chart_bounds_.get([this] { return find_chart_bounds(*this); });
}

}  // namespace celrast

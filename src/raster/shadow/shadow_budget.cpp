#include "raster/shadow/shadow_budget.h"

#include <algorithm>

namespace celrast {

void limit_shadow_bins(std::span<std::vector<ShadowMap>> maps) {
  constexpr std::size_t kMostTriangles = (std::size_t{96} << 20U) / (sizeof(Triangle) + sizeof(void*));
  std::size_t triangles = 0;
  for (std::vector<ShadowMap>& light : maps) {
    // The first light's bins are never compact: its triangles take no more room than the camera's.
    const bool is_first = triangles == 0;
    for (const ShadowMap& map : light) {
      for (const Chunk& chunk : map.binned.chunks) {
        triangles += chunk.count;
      }
    }
    for (ShadowMap& map : light) {
      map.binned.compact = !is_first && triangles > kMostTriangles;
    }
  }
}

std::size_t shadow_page_budget(std::span<const std::vector<ShadowMap>> maps) {
  // One tile reads about a quarter of a megabyte of each light's pages, and its neighbours read many of the same.
  constexpr std::size_t kForEachLight = std::size_t{3} << 20U;
  return std::max(std::size_t{128} << 20U, kForEachLight * maps.size());
}

void forget_shadow_pages(std::span<std::vector<ShadowMap>> maps) {
  for (std::vector<ShadowMap>& light : maps) {
    for (ShadowMap& map : light) {
      map.forget_pages();
    }
  }
}

}  // namespace celrast

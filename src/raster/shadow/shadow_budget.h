// Keeps the memory of shadow maps within bounds, however many lights there are. Neither measure changes a pixel.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "raster/shadow/shadow_map.h"

namespace celrast {

/// Makes the bins compact (kernel/compact_bins.h) for the lights beyond those whose projected triangles fit a budget.
/// `maps` is by light.
void limit_shadow_bins(std::span<std::vector<ShadowMap>> maps);

/// The bytes that drawn pages may take. Beyond it all are forgotten, and drawn again as lookups need them.
std::size_t shadow_page_budget(std::span<const std::vector<ShadowMap>> maps);

/// No thread may be looking at the maps.
void forget_shadow_pages(std::span<std::vector<ShadowMap>> maps);

}  // namespace celrast

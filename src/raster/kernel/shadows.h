// How much of a light reaches each pixel.
#pragma once

#include "raster/kernel/interpolator.h"
#include "raster/kernel/shadow_pages.h"

namespace celrast::CELRAST_ISA {

/// 1 is lit and 0 is shadowed, with an edge about a pixel wide. `casts` is whether the receiver shadows itself.
Float shadow_visibility(const Plan& plan, std::size_t light, const Receiver& receiver, bool casts, ShadowPages& pages);

}  // namespace celrast::CELRAST_ISA

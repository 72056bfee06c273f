// Alpha to coverage, for the key `smooth_alpha`: a cut-out keeps a share of each pixel's samples.
#pragma once

#include "shading/kernel/surface.h"

namespace celrast::CELRAST_ISA {

/// The share of each pixel that a masked, textured material covers. `alpha` holds the vertex colour's, or 1.
Float masked_coverage(const Material& material, const Surface& surface);

/// The coverage above which a sample of the pixels at (x, y) is kept. The thresholds of a 4x4 block of pixels all
/// differ, so that a coverage of less than one sample is still right on average.
inline Float coverage_threshold(Int x, Int y, int sample, int samples) {
  const auto bayer = [](Int a, Int b) { return ((a + b) & 1) * 2 + (b & 1); };
  const Int rank = bayer(x, y) * 4 + bayer(shift_right<1>(x), shift_right<1>(y));
  return ((to_floats(rank) + 0.5F) * (1.0F / 16) + static_cast<float>(sample)) / static_cast<float>(samples);
}

}  // namespace celrast::CELRAST_ISA

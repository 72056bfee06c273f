// Runs the vector functions on lists of numbers.
#pragma once

#include <vector>

#include "celrast/render_options.h"

namespace celrast {

enum class Probe { kLog2, kExp2, kPow, kFixedPow, kSrgbLevel, kSrgbDecode, kAtan2, kStepFromHalf, kSaturate };

/// f(x[i], y) for each i. The size of `x` is a multiple of 16.
template <Isa>
std::vector<float> probe_for_isa(Probe function, const std::vector<float>& x, float y);

}  // namespace celrast

#include "../probe.h"

#include "simd/math.h"

namespace celrast::CELRAST_ISA {
namespace {

Float apply(Probe function, Float x, float y) {
  switch (function) {
    case Probe::kLog2:
      return log2(x);
    case Probe::kExp2:
      return exp2(x);
    case Probe::kPow:
      return pow(x, Float(y));
    case Probe::kFixedPow:
      return pow(x, Exponent(y));
    case Probe::kSrgbLevel:
      return srgb_level(x);
    case Probe::kSrgbDecode:
      return srgb_decode(x);
    case Probe::kAtan2:
      return atan2_turns(x, y);
    case Probe::kStepFromHalf:
      return smoothstep(0.5F, Float(y), x);
    case Probe::kSaturate:
      break;
  }
  return saturate(x);
}

}  // namespace
}  // namespace celrast::CELRAST_ISA

template <>
std::vector<float> celrast::probe_for_isa<celrast::CELRAST_ISA::kIsa>(Probe function, const std::vector<float>& x,
                                                                      float y) {
  std::vector<float> result(x.size());
  for (std::size_t i = 0; i < x.size(); i += CELRAST_ISA::kLanes) {
    CELRAST_ISA::apply(function, CELRAST_ISA::Float::load(&x[i]), y).store(&result[i]);
  }
  return result;
}

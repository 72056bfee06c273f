// glslang works out constant calls such as sin(1.0) with the C library, whose last bit varies from one machine to the
// next. cmake/Glslang.cmake points those calls at these functions.
//
// Each result is rounded to a float, as the shader would have it. That also makes int(pow(2.0, 3.0)) exactly 8.
#include <cmath>
#include <limits>
#include <numbers>

#include "base/portable_math.h"

namespace celrast::compiler {
namespace {

constexpr double kDegrees = 180 / std::numbers::pi;
constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
constexpr double kEndless = std::numeric_limits<double>::infinity();

double single(double x) { return static_cast<float>(x); }
double raised(double x) { return std::isnan(x) ? x : x > 200 ? kEndless : x < -200 ? 0 : portable::exp2(x); }
double exponent_of(double x) { return x == 0 ? -kEndless : x == kEndless ? x : x > 0 ? portable::log2(x) : kUndefined; }

double angle(double y, double x) {
  const auto finite = [](double value) { return std::isinf(value) ? std::copysign(1e100, value) : value; };
  return std::isnan(x) || std::isnan(y) ? kUndefined : single(portable::atan2_degrees(finite(y), finite(x)) / kDegrees);
}

}  // namespace

extern "C" {

double celrast_folded_sin(double x) {
  return std::isfinite(x * kDegrees) ? single(portable::sin_degrees(x * kDegrees)) : kUndefined;
}
double celrast_folded_cos(double x) {
  return std::isfinite(x * kDegrees) ? single(portable::cos_degrees(x * kDegrees)) : kUndefined;
}
double celrast_folded_tan(double x) {
  return std::isfinite(x * kDegrees) ? single(portable::tan_degrees(x * kDegrees)) : kUndefined;
}
double celrast_folded_asin(double x) { return angle(x, std::sqrt((1 - x) * (1 + x))); }
double celrast_folded_acos(double x) { return angle(std::sqrt((1 - x) * (1 + x)), x); }
double celrast_folded_atan(double x) { return angle(x, 1); }
double celrast_folded_atan2(double y, double x) { return angle(y, x); }
double celrast_folded_exp(double x) { return single(raised(x * std::numbers::log2e)); }
double celrast_folded_exp2(double x) { return single(raised(x)); }
double celrast_folded_log(double x) { return single(exponent_of(x) * std::numbers::ln2); }
double celrast_folded_log2(double x) { return single(exponent_of(x)); }

double celrast_folded_pow(double x, double y) {
  const double size = y == 0 ? 1 : single(raised(y * exponent_of(std::abs(x))));
  return x >= 0 || y == 0 || y == 2 || y == 4 ? size : y == 1 || y == 3 ? -size : kUndefined;
}
}

}  // namespace celrast::compiler

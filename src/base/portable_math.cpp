#include "base/portable_math.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

// The few libm calls here (floor, fmod, frexp, ldexp, sqrt) are exact or correctly rounded by definition.
namespace celrast::portable {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// The sine of `degrees` plus `quarters` right angles, by Taylor series within 45 degrees of an axis.
double shifted_sine(double degrees, int quarters) {
  if (!std::isfinite(degrees)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const double turn = std::fmod(degrees, 360.0);
  const double nearest = std::floor(turn / 90 + 0.5);
  const double x = (turn - 90 * nearest) * kRadiansPerDegree;
  const int quadrant = (static_cast<int>(nearest) + quarters) & 3;
  const bool cosine = (quadrant & 1) != 0;
  double sum = 1;
  for (int n = cosine ? 18 : 19; n > 1; n -= 2) {
    sum = 1 - sum * x * x / (n * (n - 1));
  }
  const double value = cosine ? sum : sum * x;
  return quadrant < 2 ? value : 0.0 - value;
}

/// x + sign x^3/3 + x^5/5 + ...: atanh for sign 1 and atan for sign -1. Needs |x| < 0.2.
double odd_series(double x, double sign) {
  double sum = 0;
  for (int n = 23; n > 0; n -= 2) {
    sum = 1.0 / n + sign * x * x * sum;
  }
  return sum * x;
}

}  // namespace

double sin_degrees(double degrees) { return shifted_sine(degrees, 0); }
double cos_degrees(double degrees) { return shifted_sine(degrees, 1); }
double tan_degrees(double degrees) { return sin_degrees(degrees) / cos_degrees(degrees); }

double atan2_degrees(double y, double x) {
  const double larger = std::max(std::abs(x), std::abs(y));
  if (larger == 0) {
    return 0;
  }
  double slope = std::min(std::abs(x), std::abs(y)) / larger;
  for (int halving = 0; halving < 2; ++halving) {
    slope /= 1 + std::sqrt(1 + slope * slope);
  }
  double angle = 4 * odd_series(slope, -1) / kRadiansPerDegree;
  angle = std::abs(y) > std::abs(x) ? 90 - angle : angle;
  angle = x < 0 ? 180 - angle : angle;
  return y < 0 ? -angle : angle;
}

double log2(double x) {
  if (!(x > 0)) {
    return -std::numeric_limits<double>::infinity();
  }
  if (std::isinf(x)) {
    return x;
  }
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  return exponent + 2 * std::numbers::log2e * odd_series((mantissa - 1) / (mantissa + 1), 1);
}

double exp2(double x) {
  if (std::isnan(x)) {
    return x;
  }
  const double bounded = std::clamp(x, -1100.0, 1100.0);
  const double whole = std::floor(bounded + 0.5);
  const double rest = (bounded - whole) * std::numbers::ln2;
  double sum = 1;
  for (int n = 14; n > 0; --n) {
    sum = 1 + sum * rest / n;
  }
  return std::ldexp(sum, static_cast<int>(whole));
}

double pow(double x, double y) { return y == 0 ? 1 : exp2(y * log2(x)); }

double srgb_decode(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

double srgb_encode(double linear) {
  return linear <= 0.0031308 ? linear * 12.92 : 1 + 1.055 * (pow(linear, 1 / 2.4) - 1);
}

}  // namespace celrast::portable

// The functions of a shading language, from plain arithmetic, so that they are the same on every processor.
#pragma once

#include <numbers>

#include "base/portable_math.h"
#include "simd/vec.h"

namespace celrast::CELRAST_ISA {

/// NaN gives `low`.
inline Float clamp(Float x, Float low, Float high) { return min(max(x, low), high); }
inline Float saturate(Float x) { return clamp(x, 0.0F, 1.0F); }
inline Vec3 saturate(const Vec3& a) { return {saturate(a.x), saturate(a.y), saturate(a.z)}; }
inline Float lerp(Float a, Float b, Float t) { return a + (b - a) * t; }
inline Vec3 lerp(const Vec3& a, const Vec3& b, Float t) { return a + (b - a) * t; }

/// From 0 at `start` to 1 at `start + width`. With no width it is 1 where x > start: the division gives an infinity,
/// or NaN at `start` itself, and both saturate the right way.
inline Float linear_step(Float start, Float width, Float x) { return saturate((x - start) / max(width, 0.0F)); }

inline Float hermite(Float t) { return t * t * (3.0F - 2.0F * t); }

/// As in HLSL; but where high <= low it is 1 if x > low, else 0.
inline Float smoothstep(Float low, Float high, Float x) { return hermite(linear_step(low, high - low, x)); }
inline Float smoothstep(float low, float high, Float x) {
  return high > low ? hermite(saturate((x - low) * (1 / (high - low)))) : only(x > low, 1.0F);
}

/// smoothstep(edge, edge + pixels * fwidth(x), x), quicker where all lanes are past the edge.
inline Float soft_step(Float edge, Float pixels, Float x) {
  const Float beyond = x - edge;

  const Float width = max(pixels * fwidth(x), 0.0F);
  return all(beyond > width) ? 1.0F : hermite(saturate(beyond / width));
}

/// A step at `edge`, antialiased over the pixel that it crosses.
inline Float crisp_step(Float edge, Float x) {
  const Float width = fwidth(x);
  return linear_step(edge - 0.5F * width, width, x);
}

/// For normal numbers above 0. The error is below 2e-7, absolute or relative.
inline Float log2(Float x) {
  // x = m 2^e with m between 1/sqrt(2) and sqrt(2), where the series of atanh((m - 1) / (m + 1)) is short.
  const Int exponent = shift_right<23>(bits_of(x) - bits_of(std::numbers::sqrt2_v<float> / 2));
  const Float m = from_bits(bits_of(x) - shift_left<23>(exponent));
  const Float t = (m - 1.0F) / (m + 1.0F);
  const Float t2 = t * t;
  constexpr float kScale = 2 * std::numbers::log2e_v<float>;
  return to_floats(exponent) + t * (kScale + t2 * (kScale / 3 + t2 * (kScale / 5 + t2 * (kScale / 7))));
}

/// x is clamped to [-125, 127]. The relative error is below 4e-7.
inline Float exp2(Float x) {
  x = clamp(x, -125.0F, 127.0F);
  const Int whole = nearest_int(x);
  const Float f = (x - to_floats(whole)) * std::numbers::ln2_v<float>;
  const Float f2 = f * f;
  const Float tail = (1.0F / 2 + f * (1.0F / 6)) + f2 * ((1.0F / 24 + f * (1.0F / 120)) + f2 * (1.0F / 720));
  return from_bits(bits_of(1.0F + (f + f2 * tail)) + shift_left<23>(whole));
}

/// Powers below 2 to this are taken as 0: no colour can show them, and denormal numbers are slow.
inline constexpr float kLeastPower = -40;

/// max(x, 0) to the power y >= 0, with x^0 = 1.
inline Float pow(Float x, Float y) {
  const Float exponent = y * log2(max(x, 1e-37F));
  return only(((x > 0.0F) & (exponent > kLeastPower)) | (y == 0.0F), exp2(exponent));
}

/// An exponent that is the same in all lanes. Knowing it ahead lets pow() skip most of its work.
struct Exponent {
  Exponent(float exponent)
      : value(exponent),
        whole(exponent >= 1 && exponent <= 1024 && std::floor(exponent) == exponent ? static_cast<unsigned>(exponent)
                                                                                    : 0),
        least_base(exponent > 0 ? static_cast<float>(portable::exp2(kLeastPower / exponent)) : 0) {}

  float value;
  unsigned whole;  ///< The value, if repeated squaring will do; else 0.
  float least_base;
};

inline Float pow(Float x, const Exponent& y) {
  if (y.value == 0) {
    return 1.0F;
  }
  const Mask counts = x > y.least_base;
  x = only(counts, x);
  if (y.whole == 1 || !any(counts)) {
    return x;
  }
  if (y.whole == 0) {
    return pow(x, Float(y.value));
  }
  Float result = x;
  for (unsigned bit = std::bit_floor(y.whole) / 2; bit != 0; bit /= 2) {
    result *= result;
    if ((y.whole & bit) != 0) {
      result *= x;
    }
  }
  return result;
}

inline Float srgb_decode(Float x) {
  return select(x > 0.04045F, pow((x + 0.055F) * (1 / 1.055F), Float(2.4F)), x * (1 / 12.92F));
}

/// 255 times the sRGB encoding of x in [0, 1], to within 0.001: a minimax rational function of its square root.
inline Float srgb_level(Float x) {
  const Float s = sqrt(x);
  const Float above = (-12.4791772F + 299.542087F * s) + x * (4551.88844F + 4577.20034F * s);
  const Float below = (1.0F + 14.4711372F * s) + x * (20.569753F + 0.885318757F * s);
  return select(x > 0.0031308F, above / below, x * (12.92F * 255));
}
inline Float srgb_encode(Float x) { return srgb_level(x) * (1.0F / 255); }

/// The nearest whole level of a picture. Half levels are common, as for a grey of 0.5. The nudge, which is larger than
/// the error of srgb_level(), sends them all up.
inline Int round_level(Float level) { return nearest_int(level + 0.002F); }

/// The angle of (x, y) in turns, from -0.5 to 0.5, to within 1e-6.
inline Float atan2_turns(Float y, Float x) {
  const Float slope = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30F);
  const Float t = slope / (1.0F + sqrt(1.0F + slope * slope));  // The tangent of half the angle.
  const Float t2 = t * t;
  Float angle = t * (1.0F - t2 * (1.0F / 3 - t2 * (1.0F / 5 - t2 * (1.0F / 7 - t2 * (1.0F / 9 - t2 * (1.0F / 11)))))) *
                std::numbers::inv_pi_v<float>;
  angle = select(abs(y) > abs(x), 0.25F - angle, angle);
  angle = select(x < 0.0F, 0.5F - angle, angle);
  return select(y < 0.0F, -angle, angle);
}

}  // namespace celrast::CELRAST_ISA

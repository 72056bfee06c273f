// GLSL's functions over the whole range of floats, from plain arithmetic. Those of simd/math.h leave out the zeros,
// infinities and negative numbers that a built-in model never meets, but a user's shader does.
#pragma once

#include <limits>

#include "simd/bits.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA::glsl {

inline constexpr float kInfinite = std::numeric_limits<float>::infinity();
inline constexpr float kNotANumber = std::numeric_limits<float>::quiet_NaN();
inline constexpr float kPi = std::numbers::pi_v<float>;

inline Mask is_nan(Float x) { return !(x == x); }  // NOLINT(misc-redundant-expression)

/// As on a GPU, a NaN loses to a number.
inline Float least(Float a, Float b) { return select(is_nan(b), a, min(a, b)); }
inline Float greatest(Float a, Float b) { return select(is_nan(b), a, max(a, b)); }

/// Rounds towards 0. What does not fit gives the nearest int that does, and NaN gives 0.
inline Int to_int(Float x) {
  constexpr float kLimit = 0x1p31F;
  const Int whole = nearest_int(only(abs(x) < kLimit, round_towards_zero(x)));
  return select(x >= kLimit, Int(std::numeric_limits<std::int32_t>::max()),
                select(x <= -kLimit, Int(std::numeric_limits<std::int32_t>::min()), whole));
}

/// The sine of x plus a number of quarter turns. Cody and Waite's reduction subtracts a multiple of pi/2 in parts of 12
/// bits, so that the products are exact. That holds up to |x| = 2.6e7, since shaders take the sines of large numbers as
/// hashes. The polynomials are from Stephen Moshier's Cephes library.
inline Float sine(Float x, int quarters) {
  constexpr std::array kHalfPi{0x1.922p0F, -0x1.2aep-18F, -0x1.de973ep-31F};
  const Float coarse = round_even(x * (2 / kPi / 4096)) * 4096.0F;
  const Float head = x - coarse * kHalfPi[0];
  const Float tail = coarse * kHalfPi[1];
  const Float multiple = round_even((head - tail) * (2 / kPi));
  Float r = head - multiple * kHalfPi[0] - tail - multiple * kHalfPi[1] - (coarse + multiple) * kHalfPi[2];
  r = min(1.0F, max(-1.0F, r));  // Only an absurd x needs this. A NaN stays.
  const Int quadrant = nearest_int(only(abs(multiple) < 0x1p30F, multiple)) + quarters;
  const Float z = r * r;
  const Float odd = r + r * z * (-1.6666654611e-1F + z * (8.3321608736e-3F + z * -1.9515295891e-4F));
  const Float even =
      1.0F - (0.5F * z - z * z * (4.166664568298827e-2F + z * (-1.388731625493765e-3F + z * 2.443315711809948e-5F)));
  const Float value = select((quadrant & 1) == 0, odd, even);
  return select((quadrant & 2) == 0, value, -value);
}

/// Results below 2^-125 are 0.
inline Float power_of_two(Float x) {
  const Mask large = x > 127.0F;
  const Float value = exp2(x - only(large, 1.0F)) * select(large, Float(2.0F), Float(1.0F));
  return select(is_nan(x), x, only(x >= -125.0F, value));
}

inline Float logarithm(Float x) {
  const Mask tiny = x < 0x1p-126F;
  const Float value = log2(select(tiny, x * 0x1p24F, x)) - only(tiny, 24.0F);
  return select(x > 0.0F, select(x < kInfinite, value, x), select(x == 0.0F, Float(-kInfinite), Float(kNotANumber)));
}

/// GPUs' compilers turn the powers 1 to 4 into products, and many shaders count on that for a negative x.
inline Float power(Float x, Float y) {
  const Float value = power_of_two(y * logarithm(abs(x)));
  const Float of_negative =
      select((y == 2.0F) | (y == 4.0F), value, select((y == 1.0F) | (y == 3.0F), -value, Float(kNotANumber)));
  return select(y == 0.0F, Float(1.0F), select(x < 0.0F, of_negative, value));
}

/// The angle of (x, y), and 0 for (0, 0). The polynomial is from Cephes.
inline Float angle_of(Float y, Float x) {
  const Float shorter = min(abs(x), abs(y));
  const Float longer = max(abs(x), abs(y));
  const Float slope = only(longer > 0.0F, select(shorter == longer, Float(1.0F), shorter / longer));
  const Mask steep = slope > 0.41421356F;
  const Float t = select(steep, (slope - 1.0F) / (slope + 1.0F), slope);
  const Float z = t * t;
  Float angle =
      only(steep, kPi / 4) +
      (t + t * z * (-3.33329491539e-1F + z * (1.99777106478e-1F + z * (-1.38776856032e-1F + z * 8.05374449538e-2F))));
  angle = select(abs(y) > abs(x), kPi / 2 - angle, angle);
  angle = select(x < 0.0F, kPi - angle, angle);
  return select(is_nan(x) | is_nan(y), Float(kNotANumber), select(y < 0.0F, -angle, angle));
}

/// A float's bits to those of the nearest 16-bit float.
inline std::uint32_t to_half(std::uint32_t bits) {
  const std::uint32_t sign = bits >> 16U & 0x8000U;
  const std::uint32_t size = bits & 0x7FFFFFFFU;
  if (size >= 0x477FF000U) {
    return size > 0x7F800000U ? 0x7E00U : sign | 0x7C00U;
  }
  if (size < 0x38800000U) {
    // Adding a half leaves the multiples of 2^-24 in the low bits, rounded.
    return sign | (std::bit_cast<std::uint32_t>(std::bit_cast<float>(size) + 0.5F) - 0x3F000000U);
  }
  return sign | (size - 0x38000000U + 0xFFFU + (size >> 13U & 1U)) >> 13U;
}

inline std::uint32_t from_half(std::uint32_t half) {
  const std::uint32_t size = (half & 0x7FFFU) << 13U;
  return (half & 0x8000U) << 16U |
         (size >= 0x0F800000U ? size | 0x7F800000U
                              : std::bit_cast<std::uint32_t>(std::bit_cast<float>(size) * 0x1p112F));
}

}  // namespace celrast::CELRAST_ISA::glsl

// Operations on the bits of a vector, and the roundings that only users' shaders need.
#pragma once

#include "simd/lanes.h"

namespace celrast::CELRAST_ISA {

/// The same bits, as a Float or an Int.
template <class To, class From>
To reinterpret(From value) {
  return hn::BitCast(hn::DFromV<decltype(To::raw)>{}, value.raw);
}

inline Float bit_and(Float a, Float b) { return hn::And(a.raw, b.raw); }
inline Float bit_or(Float a, Float b) { return hn::Or(a.raw, b.raw); }
inline Float bit_xor(Float a, Float b) { return hn::Xor(a.raw, b.raw); }
/// a & ~b.
inline Float bit_and_not(Float a, Float b) { return hn::AndNot(b.raw, a.raw); }
/// Each bit from `yes` where the mask has a 1, and otherwise from `no`.
inline Float bit_select(Float mask, Float yes, Float no) { return bit_or(bit_and(mask, yes), bit_and_not(no, mask)); }

/// Each lane moves by the low five bits of its own count.
inline Int shift_left_by(Int a, Int count) {
  const UnsignedTag tag;
  return hn::BitCast(IntTag{}, hn::Shl(hn::BitCast(tag, a.raw), hn::BitCast(tag, (count & 31).raw)));
}
inline Int shift_right_by(Int a, Int count) { return hn::Shr(a.raw, (count & 31).raw); }
inline Int shift_right_unsigned_by(Int a, Int count) {
  const UnsignedTag tag;
  return hn::BitCast(IntTag{}, hn::Shr(hn::BitCast(tag, a.raw), hn::BitCast(tag, (count & 31).raw)));
}

inline Float round_even(Float a) { return hn::Round(a.raw); }
inline Float round_towards_zero(Float a) { return hn::Trunc(a.raw); }

}  // namespace celrast::CELRAST_ISA

// Float, Int and Mask: one value for each lane of a vector. For kernels only.
//
// Every operation here gives the same bits on every instruction set. That is why there is no fused multiply-add and no
// approximate reciprocal.
#pragma once

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "celrast/render_options.h"

namespace celrast::CELRAST_ISA {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::ScalableTag<float>;
using IntTag = hn::ScalableTag<std::int32_t>;
using UnsignedTag = hn::ScalableTag<std::uint32_t>;

inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(FloatTag{}));
static_assert(kLanes == 4 || kLanes == 8 || kLanes == 16, "a vector holds 1, 2 or 4 quads");

inline constexpr Isa kIsa = HWY_ARCH_ARM   ? Isa::kNeon
                            : kLanes == 16 ? Isa::kAvx512
                            : kLanes == 8  ? Isa::kAvx2
                                           : Isa::kSse4;

/// A value for each lane, where scalar code can reach it.
template <class T>
struct alignas(kLanes * 4) Lanes : std::array<T, kLanes> {};

struct Mask {
  hn::Mask<FloatTag> raw;

  /// The first `count` lanes.
  static Mask first(int count) { return {hn::FirstN(FloatTag{}, static_cast<std::size_t>(count))}; }
  /// Bit i is lane i.
  std::uint32_t bits() const {
    std::uint64_t word = 0;
    hn::StoreMaskBits(FloatTag{}, raw, reinterpret_cast<std::uint8_t*>(&word));
    return static_cast<std::uint32_t>(word);
  }
};

inline Mask operator&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
inline Mask operator|(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
inline Mask operator^(Mask a, Mask b) { return {hn::Xor(a.raw, b.raw)}; }
inline Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
inline bool any(Mask a) { return !hn::AllFalse(FloatTag{}, a.raw); }
inline bool all(Mask a) { return hn::AllTrue(FloatTag{}, a.raw); }

/// Calls `visit(i)` for each set bit, from the lowest.
template <class Visit>
void for_each_bit(std::uint32_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) {
    visit(std::countr_zero(bits));
  }
}

/// Starts to bring memory into the cache.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // g++ would take a loop of nothing but prefetches for dead code.
}

struct Float {
  hn::Vec<FloatTag> raw;

  Float() = default;
  Float(hn::Vec<FloatTag> vector) : raw(vector) {}
  Float(float value) : raw(hn::Set(FloatTag{}, value)) {}

  static Float load(const float* from) { return hn::LoadU(FloatTag{}, from); }
  void store(float* to) const { hn::StoreU(raw, FloatTag{}, to); }
  Lanes<float> lanes() const {
    Lanes<float> result;
    store(result.data());
    return result;
  }
};

inline Float operator+(Float a, Float b) { return hn::Add(a.raw, b.raw); }
inline Float operator-(Float a, Float b) { return hn::Sub(a.raw, b.raw); }
inline Float operator*(Float a, Float b) { return hn::Mul(a.raw, b.raw); }
inline Float operator/(Float a, Float b) { return hn::Div(a.raw, b.raw); }
inline Float operator-(Float a) { return hn::Neg(a.raw); }
inline Float& operator+=(Float& a, Float b) { return a = a + b; }
inline Float& operator*=(Float& a, Float b) { return a = a * b; }
inline Mask operator<(Float a, Float b) { return {hn::Lt(a.raw, b.raw)}; }
inline Mask operator>(Float a, Float b) { return {hn::Gt(a.raw, b.raw)}; }
inline Mask operator<=(Float a, Float b) { return {hn::Le(a.raw, b.raw)}; }
inline Mask operator>=(Float a, Float b) { return {hn::Ge(a.raw, b.raw)}; }
inline Mask operator==(Float a, Float b) { return {hn::Eq(a.raw, b.raw)}; }

inline Float select(Mask mask, Float yes, Float no) { return hn::IfThenElse(mask.raw, yes.raw, no.raw); }
/// `value` where the mask is set, else 0.
inline Float only(Mask mask, Float value) { return hn::IfThenElseZero(mask.raw, value.raw); }
inline Float abs(Float a) { return hn::Abs(a.raw); }
inline Float sqrt(Float a) { return hn::Sqrt(a.raw); }
inline Float floor(Float a) { return hn::Floor(a.raw); }

/// Where either is NaN, min and max give `b`. That is what x86 does; ARM has to be told.
inline Float min(Float a, Float b) { return HWY_ARCH_X86 ? Float(hn::Min(a.raw, b.raw)) : select(a < b, a, b); }
inline Float max(Float a, Float b) { return HWY_ARCH_X86 ? Float(hn::Max(a.raw, b.raw)) : select(a > b, a, b); }

struct Int {
  hn::Vec<IntTag> raw;

  Int() = default;
  Int(hn::Vec<IntTag> vector) : raw(vector) {}
  Int(std::int32_t value) : raw(hn::Set(IntTag{}, value)) {}

  /// 0, 1, 2 and so on.
  static Int count() { return hn::Iota(IntTag{}, 0); }
  static Int load(const std::int32_t* from) { return hn::LoadU(IntTag{}, from); }
  void store(std::int32_t* to) const { hn::StoreU(raw, IntTag{}, to); }
  Lanes<std::int32_t> lanes() const {
    Lanes<std::int32_t> result;
    store(result.data());
    // Loading each from memory is quicker than the shuffles that the compiler would put in its place.
    asm("" : "+m"(result));
    return result;
  }
  std::int32_t first() const { return hn::GetLane(raw); }
  std::int32_t at(int lane) const { return reinterpret_cast<const std::int32_t*>(&raw)[lane]; }
};

/// Arithmetic wraps round.
inline Int operator+(Int a, Int b) { return hn::Add(a.raw, b.raw); }
inline Int operator-(Int a, Int b) { return hn::Sub(a.raw, b.raw); }
inline Int operator*(Int a, Int b) { return hn::Mul(a.raw, b.raw); }
inline Int operator&(Int a, Int b) { return hn::And(a.raw, b.raw); }
inline Int operator|(Int a, Int b) { return hn::Or(a.raw, b.raw); }
inline Int operator^(Int a, Int b) { return hn::Xor(a.raw, b.raw); }
inline Mask operator<(Int a, Int b) { return {hn::RebindMask(FloatTag{}, hn::Lt(a.raw, b.raw))}; }
inline Mask operator>(Int a, Int b) { return b < a; }
inline Mask operator==(Int a, Int b) { return {hn::RebindMask(FloatTag{}, hn::Eq(a.raw, b.raw))}; }
inline Int min(Int a, Int b) { return hn::Min(a.raw, b.raw); }
inline Int max(Int a, Int b) { return hn::Max(a.raw, b.raw); }
inline Int select(Mask mask, Int yes, Int no) {
  return hn::IfThenElse(hn::RebindMask(IntTag{}, mask.raw), yes.raw, no.raw);
}

template <int kBits>
Int shift_left(Int a) {
  return hn::ShiftLeft<kBits>(a.raw);
}
/// Keeps the sign, so it rounds down.
template <int kBits>
Int shift_right(Int a) {
  return hn::ShiftRight<kBits>(a.raw);
}
template <int kBits>
Int shift_right_unsigned(Int a) {
  return hn::BitCast(IntTag{}, hn::ShiftRight<kBits>(hn::BitCast(UnsignedTag{}, a.raw)));
}

inline Int bits_of(Float a) { return hn::BitCast(IntTag{}, a.raw); }
inline Float from_bits(Int a) { return hn::BitCast(FloatTag{}, a.raw); }
inline Float to_floats(Int a) { return hn::ConvertTo(FloatTag{}, a.raw); }

/// Ties go to even. Instruction sets disagree on NaN and on what does not fit, so clamp first or ignore those lanes.
inline Int nearest_int(Float a) {
  // On x86, Highway's spends four more instructions on those lanes.
#if HWY_ARCH_ARM
  return hn::NearestInt(a.raw);
#elif HWY_TARGET <= HWY_AVX3
  return hn::Vec<IntTag>{_mm512_maskz_cvtps_epi32(0xFFFF, a.raw.raw)};
#elif HWY_TARGET == HWY_AVX2
  return hn::Vec<IntTag>{_mm256_cvtps_epi32(a.raw.raw)};
#else
  return hn::Vec<IntTag>{_mm_cvtps_epi32(a.raw.raw)};
#endif
}

/// Each lane holds two signed 16-bit numbers. Gives the product of the low ones plus the product of the high ones.
inline Int dot_halves(Int a, Int b) {
  const hn::ScalableTag<std::int16_t> halves;
  auto rest = hn::Zero(IntTag{});
  const auto sum = hn::ReorderWidenMulAccumulate(IntTag{}, hn::BitCast(halves, a.raw), hn::BitCast(halves, b.raw),
                                                 hn::Zero(IntTag{}), rest);
  return hn::RearrangeToOddPlusEven(sum, rest);
}

/// The upper 16 bits of the product of each unsigned half and a factor, shifted further down.
template <int kBits>
Int scale_halves(Int a, std::uint16_t factor) {
  const hn::ScalableTag<std::uint16_t> halves;
  return hn::BitCast(IntTag{}, hn::ShiftRight<kBits>(hn::MulHigh(hn::BitCast(halves, a.raw), hn::Set(halves, factor))));
}

inline Float gather(const float* table, Int index) { return hn::GatherIndex(FloatTag{}, table, index.raw); }

}  // namespace celrast::CELRAST_ISA

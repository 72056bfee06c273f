// Operations on some of a vector's lanes. AVX-512 has an instruction for most, which Highway 1.0 does not reach.
#pragma once

#include "simd/lanes.h"

namespace celrast::CELRAST_ISA {

/// The lanes of `where` in which a >= b.
inline Mask at_least(Mask where, Int a, Int b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // One instruction, which g++ would make two.
  return {{_mm512_mask_cmpge_epi32_mask(where.raw.raw, a.raw.raw, b.raw.raw)}};
#else
  return {hn::AndNot((b > a).raw, where.raw)};
#endif
}

/// The lanes of `where` in which a > b.
inline Mask above(Mask where, Float a, Float b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return {{_mm512_mask_cmp_ps_mask(where.raw.raw, a.raw.raw, b.raw.raw, _CMP_GT_OQ)}};
#else
  return where & (a > b);
#endif
}

/// `least`, which is not negative, or the magnitude of `value` in the lanes of `where` in which that is less.
inline Float least_magnitude(Mask where, Float least, Float value) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  constexpr int kLeastWithoutSign = 0b1010;
  return hn::Vec<FloatTag>{
      _mm512_mask_range_ps(least.raw.raw, where.raw.raw, least.raw.raw, value.raw.raw, kLeastWithoutSign)};
#else
  return select(where, min(abs(value), least), least);
#endif
}

/// Moves the chosen lanes of any vector to the front. The rest then mean nothing.
class Packer {
 public:
  explicit Packer(Mask chosen) : chosen_(chosen) {}

  Int operator()(Int values) const {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // Compressing is slow, and its form that zeroes waits for the old value of its register on some processors.
    const __m512i lanes = Int::count().raw.raw;
    const __m512i order = _mm512_mask_compress_epi32(lanes, chosen_.raw.raw, lanes);
    return hn::Vec<IntTag>{_mm512_maskz_permutexvar_epi32(0xFFFF, order, values.raw.raw)};
#else
    // Highway's Compress copies its table to the stack in each call.
    const auto order =
        hn::PromoteTo(IntTag{}, hn::LoadU(hn::Rebind<std::uint8_t, IntTag>{}, kOrders[chosen_.bits()].data()));
    return hn::TableLookupLanes(values.raw, hn::IndicesFromVec(IntTag{}, order));
#endif
  }

 private:
  /// For each mask of up to eight lanes, the lanes that it has.
  static constexpr auto kOrders = [] {
    std::array<std::array<std::uint8_t, 8>, 256> orders{};
    for (std::size_t bits = 0; bits < orders.size(); ++bits) {
      for (std::uint8_t lane = 0, count = 0; lane < 8; ++lane) {
        if ((bits >> lane & 1U) != 0) {
          orders[bits][count++] = lane;
        }
      }
    }
    return orders;
  }();

  Mask chosen_;
};

/// Writes the chosen lanes.
inline void store_where(Mask chosen, Int values, Int& to) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  _mm512_mask_store_epi32(&to, chosen.raw.raw, values.raw.raw);
#else
  to = select(chosen, values, to);  // AVX2's masked store is slow on some processors.
#endif
}

}  // namespace celrast::CELRAST_ISA

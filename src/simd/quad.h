// Quads. Each 128 bits of a vector are one 2x2 block of pixels: top-left, top-right, bottom-left, bottom-right.
#pragma once

#include "simd/lanes.h"

namespace celrast::CELRAST_ISA {

inline constexpr int kQuads = kLanes / 4;

/// Lane `kLane` of each quad, in all four of its lanes.
template <int kLane>
Float spread(Float a) {
  return hn::Broadcast<kLane>(a.raw);
}

/// Fine derivatives: right minus left in the lane's own row, and bottom minus top in its own column.
inline Float ddx(Float a) { return hn::Sub(hn::DupOdd(a.raw), hn::DupEven(a.raw)); }
inline Float ddy(Float a) {
  const auto rows = hn::BitCast(hn::ScalableTag<std::uint64_t>{}, a.raw);
  return hn::Sub(hn::BitCast(FloatTag{}, hn::DupOdd(rows)), hn::BitCast(FloatTag{}, hn::DupEven(rows)));
}
inline Float fwidth(Float a) { return abs(ddx(a)) + abs(ddy(a)); }

/// The least or greatest of each quad, in all four of its lanes.
template <class T>
T quad_min(T a) {
  a = min(a, T(hn::Shuffle2301(a.raw)));
  return min(a, T(hn::Shuffle1032(a.raw)));
}
template <class T>
T quad_max(T a) {
  a = max(a, T(hn::Shuffle2301(a.raw)));
  return max(a, T(hn::Shuffle1032(a.raw)));
}

/// Every lane of the quads that have one of these.
inline Mask whole_quads(Mask lanes) { return quad_max(only(lanes, 1.0F)) > 0.0F; }

/// Bit q of the result is bit 4q.
inline std::uint32_t first_of_each_quad(std::uint32_t bits) {
  return ((bits & 0x1111U) * 0x249U >> 9U) & ((1U << kQuads) - 1);
}

/// Bit q is the first lane of quad q.
inline std::uint32_t quad_bits(Mask mask) { return first_of_each_quad(mask.bits()); }

/// Bit q is set if any lane of quad q is.
inline std::uint32_t quads_with_any(Mask mask) {
  std::uint32_t bits = mask.bits();
  bits |= bits >> 1U;
  return first_of_each_quad(bits | bits >> 2U);
}

/// The same 16 bytes in every quad.
inline Float load_repeated(const void* from) { return hn::LoadDup128(FloatTag{}, static_cast<const float*>(from)); }

/// Quad q comes from the 16 bytes at `address(q)`.
template <class Address>
[[gnu::always_inline]] inline Float load_quads(const Address& address) {
  const auto quad = [&](int i) {
    return hn::LoadU(hn::FixedTag<float, 4>{}, static_cast<const float*>(static_cast<const void*>(address(i))));
  };
  // Highway's Combine would spend an instruction on clearing what the next one fills.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const __m512 two = _mm512_insertf32x4(_mm512_castps128_ps512(quad(0).raw), quad(1).raw, 1);
  return hn::Vec<FloatTag>{_mm512_insertf32x4(_mm512_insertf32x4(two, quad(2).raw, 2), quad(3).raw, 3)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return hn::Vec<FloatTag>{_mm256_insertf128_ps(_mm256_castps128_ps256(quad(0).raw), quad(1).raw, 1)};
#else
  return quad(0);
#endif
}

/// Swaps lanes and vectors within each quad.
inline std::array<Float, 4> transpose(Float a, Float b, Float c, Float d) {
  const FloatTag tag;
  const hn::ScalableTag<std::uint64_t> pairs;
  const auto ab_low = hn::BitCast(pairs, hn::InterleaveLower(tag, a.raw, b.raw));
  const auto ab_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, a.raw, b.raw));
  const auto cd_low = hn::BitCast(pairs, hn::InterleaveLower(tag, c.raw, d.raw));
  const auto cd_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, c.raw, d.raw));
  return {hn::BitCast(tag, hn::InterleaveLower(pairs, ab_low, cd_low)),
          hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_low, cd_low)),
          hn::BitCast(tag, hn::InterleaveLower(pairs, ab_high, cd_high)),
          hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_high, cd_high))};
}

/// Pairs the 16-bit numbers of two vectors: the first four of each quad's eight, and then the last four.
inline std::array<Int, 2> pair_halves(Float a, Float b) {
  const hn::ScalableTag<std::int16_t> halves;
  return {hn::BitCast(IntTag{}, hn::InterleaveLower(halves, hn::BitCast(halves, a.raw), hn::BitCast(halves, b.raw))),
          hn::BitCast(IntTag{}, hn::InterleaveUpper(halves, hn::BitCast(halves, a.raw), hn::BitCast(halves, b.raw)))};
}

/// Lane i of the four results comes from the four words at `address(i)`.
template <class Address>
[[gnu::always_inline]] inline std::array<Float, 4> load_records(const Address& address) {
  const auto row = [&](int lane) { return load_quads([&](int quad) { return address(4 * quad + lane); }); };
  return transpose(row(0), row(1), row(2), row(3));
}

/// Four words for each lane, laid out so that each lane's are one 16-byte record.
class Records {
 public:
  Records(Float a, Float b, Float c, Float d) : rows_(transpose(a, b, c, d)) {}
  void copy(int lane, void* to) const {
    std::memcpy(to, reinterpret_cast<const char*>(&rows_[lane & 3]) + (lane & ~3) * 4, 16);
  }

 private:
  std::array<Float, 4> rows_;
};

/// One quad on its own.
struct Quad {
  using Tag = hn::FixedTag<float, 4>;
  hn::Vec<Tag> raw;

  Quad() = default;
  Quad(hn::Vec<Tag> vector) : raw(vector) {}
  Quad(float value) : raw(hn::Set(Tag{}, value)) {}

  static Quad load(const void* from) { return hn::LoadU(Tag{}, static_cast<const float*>(from)); }
  static Quad of(const Float& vector, int quad) { return load(reinterpret_cast<const float*>(&vector) + 4 * quad); }
  void store(void* to) const { hn::StoreU(raw, Tag{}, static_cast<float*>(to)); }

  friend Quad operator+(Quad a, Quad b) { return hn::Add(a.raw, b.raw); }
  friend Quad operator-(Quad a, Quad b) { return hn::Sub(a.raw, b.raw); }
  friend Quad operator*(Quad a, Quad b) { return hn::Mul(a.raw, b.raw); }
  friend Quad min(Quad a, Quad b) { return hn::Min(a.raw, b.raw); }  ///< Neither may be NaN.
  /// `yes` where a > b, else `no`.
  friend Quad if_greater(Quad a, Quad b, Quad yes, Quad no) {
    return hn::IfThenElse(hn::Gt(a.raw, b.raw), yes.raw, no.raw);
  }
  friend bool any_greater(Quad a, Quad b) { return !hn::AllFalse(Tag{}, hn::Gt(a.raw, b.raw)); }
};

inline float* quad_in(Float& vector, int quad) { return reinterpret_cast<float*>(&vector) + 4 * quad; }

/// Given the left and the right quads of kQuads pairs, the top and the bottom row of them all.
inline std::array<Float, 2> rows_of(Float left, Float right) {
  const hn::ScalableTag<std::uint64_t> pairs;
  const auto a = hn::BitCast(pairs, left.raw);
  const auto b = hn::BitCast(pairs, right.raw);
  return {hn::BitCast(FloatTag{}, hn::InterleaveLower(pairs, a, b)),
          hn::BitCast(FloatTag{}, hn::InterleaveUpper(pairs, a, b))};
}

}  // namespace celrast::CELRAST_ISA

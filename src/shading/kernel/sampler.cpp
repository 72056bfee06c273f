#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

constexpr float kTexelUnit = 1.0F / 65535;

/// Into [0, 1]. The border of each level does the rest.
Float wrap(Float x, Wrap mode) {
  if (mode == Wrap::kRepeat) {
    x = x - floor(x);
  } else if (mode == Wrap::kMirror) {
    x = 1.0F - abs(x - 2.0F * floor(x * 0.5F) - 1.0F);
  }
  return saturate(x);
}

Vec2 wrap(const Texture& texture, const Vec2& uv) {
  return {wrap(uv.x, texture.format.wrap_u), wrap(uv.y, texture.format.wrap_v)};
}

Vec4 unpack(Float red_green, Float blue_alpha) {
  const auto low = [](Float pair) { return to_floats(bits_of(pair) & 0xFFFF); };
  const auto high = [](Float pair) { return to_floats(shift_right_unsigned<16>(bits_of(pair))); };
  return {{low(red_green), high(red_green), low(blue_alpha)}, high(blue_alpha)};
}

Vec4 mix(const Vec4& a, const Vec4& b, Float t) { return {lerp(a.xyz, b.xyz, t), lerp(a.w, b.w, t)}; }

Vec4 to_unit_range(const Vec4& texel) { return {texel.xyz * kTexelUnit, texel.w * kTexelUnit}; }

/// The texel at `index` mixed with the one on its right.
Vec4 mix_row(const Texture& texture, Int index, Float t) {
  const Lanes<std::int32_t> at = index.lanes();
  const Texture::Texel* texels = texture.texels.data();
  const std::array<Float, 4> words = load_records([&](int lane) { return texels + at[lane]; });
  return mix(unpack(words[0], words[1]), unpack(words[2], words[3]), t);
}

Vec4 bilinear(const Texture& texture, const Vec2& wrapped, Int level) {
  const Float shrink = from_bits(shift_left<23>(Int(127) - level));
  const Float width = max(floor(static_cast<float>(texture.width) * shrink), 1.0F);
  const Float height = max(floor(static_cast<float>(texture.height) * shrink), 1.0F);
  const Int start =
      all(level == level.first()) ? Int(texture.level_start[level.first()]) : gather(texture.level_start.data(), level);
  // Half a texel back to the centres, and one on for the border.
  const Float x = wrapped.x * width + 0.5F;
  const Float y = wrapped.y * height + 0.5F;
  const Float left = floor(x);
  const Float bottom = floor(y);
  const Int stride = nearest_small_int(width) + 2;
  const Int index = start + nearest_small_int(bottom) * stride + nearest_small_int(left);
  return mix(mix_row(texture, index, x - left), mix_row(texture, index + stride, x - left), y - bottom);
}

Vec4 nearest(const Texture& texture, const Vec2& wrapped) {
  const auto texel = [](Float at, int size) {
    return min(nearest_small_int(floor(at * static_cast<float>(size))), Int(size - 1)) + 1;
  };
  return mix_row(texture, texel(wrapped.y, texture.height) * (texture.width + 2) + texel(wrapped.x, texture.width),
                 0.0F);
}

}  // namespace

[[gnu::flatten]] Vec4 sample_level(const Texture& texture, const Vec2& uv, Float level) {
  const Vec2 wrapped = wrap(texture, uv);
  level = clamp(level, 0.0F, static_cast<float>(texture.levels - 1));
  const Float whole = floor(level);
  const Int finer = nearest_small_int(whole);
  Vec4 texel = bilinear(texture, wrapped, finer);
  if (any(level > whole)) {
    texel = mix(texel, bilinear(texture, wrapped, min(finer + 1, Int(texture.levels - 1))), level - whole);
  }
  return to_unit_range(texel);
}

Vec4 sample(const Texture& texture, const Vec2& uv, Filter filter) {
  if (filter == Filter::kNearest) {
    return to_unit_range(nearest(texture, wrap(texture, uv)));
  }
  Float level = 0.0F;
  if (filter == Filter::kTrilinear) {
    const Float x = uv.x * static_cast<float>(texture.width);
    const Float y = uv.y * static_cast<float>(texture.height);
    const Float longer_squared = max(ddx(x) * ddx(x) + ddx(y) * ddx(y), ddy(x) * ddy(x) + ddy(y) * ddy(y));
    if (any(longer_squared > 1.0F)) {
      level = 0.5F * log2(max(longer_squared, 1.0F));
    }
  }
  return sample_level(texture, uv, level);
}

}  // namespace celrast::CELRAST_ISA

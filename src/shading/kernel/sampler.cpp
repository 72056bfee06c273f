#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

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

/// Texels are weighed in integers, as on a GPU. The weights of one lookup add up to exactly this.
constexpr int kWeightBits = 14;
constexpr int kWhole = 1 << kWeightBits;

/// A weighted sum of texels. Until the end, each pixel's four channels lie side by side in a quad's lanes.
class TexelSum {
 public:
  explicit TexelSum(const Texture& texture) : texture_(texture) {}

  /// Adds the four texels round a point of a level. It counts in texels from the centre of the border's first.
  void add(int level, Float x, Float y, Int weight) {
    const Float left = floor(x);
    const Float bottom = floor(y);
    const Int upper = nearest_int(to_floats(weight) * (y - bottom));
    const Int lower = weight - upper;
    const Int both_right =
        nearest_int(to_floats(lower) * (x - left)) | shift_left<16>(nearest_int(to_floats(upper) * (x - left)));
    const Float rights = from_bits(both_right);
    const Float lefts = from_bits((lower | shift_left<16>(upper)) - both_right);

    const int stride = std::max(texture_.width >> level, 1) + 2;
    const Lanes<std::int32_t> at = (nearest_int(bottom) * stride + nearest_int(left)).lanes();
    const Texture::Texel* texels = &texture_.texels[texture_.level_start[level]];
    const auto add_pixel = [&]<int kPixel>() {
      const auto row = [&](const Texture::Texel* first) {
        return load_quads([&](int quad) { return first + static_cast<std::uint32_t>(at[4 * quad + kPixel]); });
      };
      const std::array<Int, 2> columns = pair_halves(row(texels), row(texels + stride));
      sums_[kPixel].add(columns[0], bits_of(spread<kPixel>(lefts)));
      sums_[kPixel].add(columns[1], bits_of(spread<kPixel>(rights)));
    };
    add_pixel.operator()<0>();
    add_pixel.operator()<1>();
    add_pixel.operator()<2>();
    add_pixel.operator()<3>();
  }

  Vec4 color() const {
    const auto pixel = [&](int i) { return to_floats(sums_[i].total()) * (1.0F / (Texture::kFull * kWhole)); };
    const std::array<Float, 4> channels = transpose(pixel(0), pixel(1), pixel(2), pixel(3));
    return {{channels[0], channels[1], channels[2]}, channels[3]};
  }

 private:
  const Texture& texture_;
  std::array<PairProducts, 4> sums_;
};

[[gnu::flatten]] Vec4 nearest(const Texture& texture, const Vec2& wrapped) {
  const auto texel = [](Float at, int size) {
    return min(floor(at * static_cast<float>(size)) + 1.0F, static_cast<float>(size));
  };
  TexelSum sum(texture);
  sum.add(0, texel(wrapped.x, texture.width), texel(wrapped.y, texture.height), kWhole);
  return sum.color();
}

}  // namespace

[[gnu::flatten]] Vec4 sample_level(const Texture& texture, const Vec2& uv, Float level) {
  const Vec2 wrapped = wrap(texture, uv);
  const Int depth =
      nearest_int(clamp(level, 0.0F, static_cast<float>(texture.levels - 1)) * static_cast<float>(kWhole));
  // One level at a time for all lanes, of which those that do not need it give it no weight.
  int next = depth.first() >> kWeightBits;
  while (any(depth < next * kWhole)) {
    --next;
  }
  TexelSum sum(texture);
  for (;; ++next) {
    const Int beyond = depth - next * kWhole;
    // Half a texel back to the centres, and one on for the border.
    const auto in_texels = [&](Float at, int size) {
      return at * static_cast<float>(std::max(size >> next, 1)) + 0.5F;
    };
    sum.add(next, in_texels(wrapped.x, texture.width), in_texels(wrapped.y, texture.height),
            max(Int(kWhole) - max(beyond, Int(0) - beyond), Int(0)));
    if (!any(beyond > 0)) {
      return sum.color();
    }
  }
}

Vec4 sample(const Texture& texture, const Vec2& uv, Filter filter) {
  if (filter == Filter::kNearest) {
    return nearest(texture, wrap(texture, uv));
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

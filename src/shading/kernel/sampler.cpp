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

/// Where each lane reads a texture.
struct Spot {
  Vec2 wrapped;
  Int level;     ///< Times kWhole.
  Mask nearest;  ///< The lanes that take one texel of a level, and not four.
};

/// The four texels that each lane reads in one level.
struct Taps {
  Taps() = default;
  /// x and y count in texels from the centre of the border's first.
  Taps(const Texture& texture, int level, Float x, Float y, Int weight)
      : texels(&texture.texels[texture.level_start[level]]), stride(std::max(texture.width >> level, 1) + 2) {
    const Float left = floor(x);
    const Float bottom = floor(y);
    const Float upper_share = to_floats(weight) * (y - bottom);
    const Int upper = nearest_int(upper_share);
    const Int lower = weight - upper;
    rights = min(nearest_int((to_floats(weight) - upper_share) * (x - left)), lower) |
             shift_left<16>(nearest_int(upper_share * (x - left)));
    lefts = (lower | shift_left<16>(upper)) - rights;
    index = (nearest_int(bottom) * stride + nearest_int(left)).lanes();
  }

  /// The weighted sum for one pixel of each quad, with its four channels in the quad's lanes.
  template <int kPixel>
  Int sum() const {
    const auto row = [&](const Texture::Texel* first) {
      return load_quads([&](int quad) { return first + static_cast<std::uint32_t>(index[4 * quad + kPixel]); });
    };
    const std::array<Int, 2> columns = pair_halves(row(texels), row(texels + stride));
    return dot_halves(columns[0], bits_of(spread<kPixel>(from_bits(lefts)))) +
           dot_halves(columns[1], bits_of(spread<kPixel>(from_bits(rights))));
  }

  Lanes<std::int32_t> index;  ///< Of the bottom-left texel.
  Int lefts;                  ///< The weights of the lower and the upper texel, in the two halves of a lane.
  Int rights;
  const Texture::Texel* texels;
  int stride;
};

Spot spot_at(const Texture& texture, const Vec2& uv, Float level) {
  return {wrap(texture, uv), nearest_int(clamp(level, 0.0F, static_cast<float>(texture.levels - 1)) * float{kWhole}),
          Mask::first(0)};
}

Spot spot_of(const Texture& texture, const Vec2& uv, Filter filter, Minify minify) {
  const bool nearest = filter == Filter::kNearest;
  if (filter == Filter::kTrilinear || (nearest && minify != Minify::kNearest)) {
    const Float longer_squared = squared_footprint(texture, uv);
    if (const Mask minified = longer_squared > 1.0F; any(minified)) {
      Float level = 0.5F * log2(max(longer_squared, 1.0F));
      if (!nearest) {
        return spot_at(texture, uv, level);
      }
      if (minify == Minify::kBilinear || minify == Minify::kNearestInOneLevel) {
        level = minify == Minify::kBilinear ? Float(0.0F) : floor(level + 0.5F);
      }
      Spot spot = spot_at(texture, uv, level);
      spot.nearest = minify == Minify::kBilinear || minify == Minify::kTrilinear ? !minified : Mask::first(kLanes);
      return spot;
    }
  }
  return {wrap(texture, uv), 0, Mask::first(nearest ? kLanes : 0)};
}

Spot spot_of(const Map& map, const Surface& surface) {
  const MapPlacement& placement = map.placement;
  Spot spot = spot_of(*map.texture, place(placement, surface.uv), placement.filter, placement.minify);
  if (placement.filter == Filter::kNearest) {
    // Only now, because the step would upset the derivatives that choose the level.
    std::array<Vec2, 2> inside;
    const Vec2& uv = surface.uv[placement.uv_set];
    const Vec2& step = surface.uv_step[placement.uv_set];
    inside[placement.uv_set] = {uv.x + step.x, uv.y + step.y};
    spot.wrapped = wrap(*map.texture, place(placement, inside));
  }
  return spot;
}

/// Writes the taps of each level that a lane needs; the other lanes give it no weight. Returns their end.
Taps* find_taps(const Texture& texture, const Spot& spot, Filter filter, Taps* taps) {
  const auto in_texels = [&](Float at, int size) {
    const Float texels = at * static_cast<float>(size);
    // Half a texel back to the centres, and one on for the border.
    const Float between = texels + 0.5F;
    return filter == Filter::kNearest
               ? select(spot.nearest, min(floor(texels) + 1.0F, static_cast<float>(size)), between)
               : between;
  };
  int level = spot.level.at(0) >> kWeightBits;
  while (any(spot.level < level * kWhole)) {
    --level;
  }
  for (;; ++level) {
    const Int beyond = spot.level - level * kWhole;
    new (taps++) Taps(texture, level, in_texels(spot.wrapped.x, std::max(texture.width >> level, 1)),
                      in_texels(spot.wrapped.y, std::max(texture.height >> level, 1)),
                      max(min(Int(kWhole) - beyond, beyond + kWhole), Int(0)));
    if (!any(beyond > 0)) {
      return taps;
    }
  }
}

Vec4 add_up(const Taps* taps, const Taps* end) {
  Int first = 0;
  Int second = 0;
  Int third = 0;
  Int fourth = 0;
  for (; taps != end; ++taps) {
    first = first + taps->sum<0>();
    second = second + taps->sum<1>();
    third = third + taps->sum<2>();
    fourth = fourth + taps->sum<3>();
  }
  const auto unit = [](Int sum) { return to_floats(sum) * (1.0F / (Texture::kFull * kWhole)); };
  const std::array<Float, 4> channels = transpose(unit(first), unit(second), unit(third), unit(fourth));
  return {{channels[0], channels[1], channels[2]}, channels[3]};
}

Vec4 read(const Texture& texture, const Spot& spot, Filter filter) {
  std::array<Taps, Texture::kMaxLevels> taps;
  return add_up(taps.data(), find_taps(texture, spot, filter, taps.data()));
}

}  // namespace

[[gnu::flatten]] Vec4 sample_level(const Texture& texture, const Vec2& uv, Float level) {
  return read(texture, spot_at(texture, uv, level), Filter::kTrilinear);
}

[[gnu::flatten]] Vec4 sample(const Texture& texture, const Vec2& uv, Filter filter, Minify minify) {
  return read(texture, spot_of(texture, uv, filter, minify), filter);
}

[[gnu::flatten]] Vec4 sample(const Map& map, const Surface& surface) {
  return read(*map.texture, spot_of(map, surface), map.placement.filter);
}

[[gnu::flatten]] void sample_all(const Map& map, std::span<const Surface> surfaces, Vec4* __restrict colors) {
  const Texture& texture = *map.texture;
  std::array<Spot, kBatchSize> spots;
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    spots[i] = spot_of(map, surfaces[i]);
  }
  std::array<Taps, kBatchSize * Texture::kMaxLevels> taps;
  std::array<Taps*, kBatchSize + 1> starts;
  starts[0] = taps.data();
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    starts[i + 1] = find_taps(texture, spots[i], map.placement.filter, starts[i]);
  }
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    colors[i] = add_up(starts[i], starts[i + 1]);
  }
}

}  // namespace celrast::CELRAST_ISA

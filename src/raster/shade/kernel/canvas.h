// A tile's colours on their way to the picture: summed with premultiplied alpha, averaged, and encoded.
#pragma once

#include "raster/shade/plan.h"
#include "raster/tile/kernel/patches.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA {

class Canvas {
 public:
  /// Chooses the encoding and the background.
  void prepare(const FramePlan& plan);

  /// Writes a tile that shows only background.
  void write_background(const FramePlan& plan, const Tile& tile) const;

  /// Starts to fetch the tile's part of the image, which the caches do not hold.
  static void prefetch(const FramePlan& plan, const Tile& tile);

  /// Lays down the background's share of each pixel.
  void begin(const Tile& tile, const Patches& patches);

  /// An opaque colour for each of some whole blocks.
  void fill(std::span<const Patch> blocks, const Color* colors);

  /// Adds an opaque colour, times a weight, to the first `count` of a vector's worth of quads of mixed blocks.
  void add(const Tile& tile, const Patch* quads, int count, const Color& color, Float weight) {
    const Vec4 weighted{color * weight, weight};
    const auto* const channels = reinterpret_cast<const Quad*>(&weighted);
    Quad* const sums = reinterpret_cast<Quad*>(sums_.data());
    for (int quad = 0; quad < count; ++quad) {
      Quad* const sum = sums + tile.place_of(quads[quad], 4);
      for (int channel = 0; channel < 4; ++channel) {
        sum[channel * kQuads] = sum[channel * kQuads] + channels[channel * kQuads + quad];
      }
    }
  }

  /// Writes the tile to the image. `ink` is null, or rows of kInkStride coverages, one for each finished pixel.
  void write(const FramePlan& plan, const Tile& tile, const Patches& patches, const float* ink);

  static constexpr int kInkStride = 64;

 private:
  /// Four bytes in each lane: a Pixel.
  Int encode_opaque(const Color& color) const {
    return level(color.x) | shift_left<8>(level(color.y)) | shift_left<16>(level(color.z)) | shift_left<24>(Int(255));
  }
  Int encode(const Vec4& premultiplied) const;
  Int level(Float value) const { return round_level(srgb_ ? srgb_level(value) : value * 255.0F); }
  void write_filtered(const FramePlan& plan, const Tile& tile, const float* ink);

  bool srgb_ = true;
  bool opaque_ = true;
  bool filters_ = false;  ///< Whether supersampling or ink needs all of the tile as sums.
  Vec4 background_;
  Int background_pixel_;
  std::vector<Vec4> sums_;
  std::vector<Int> pixels_;
  std::vector<float> rows_;
};

/// The tile's corner in the image.
inline Pixel* first_pixel(const FramePlan& plan, const Tile& tile) {
  return &plan.image(tile.left / plan.supersample, tile.top / plan.supersample);
}

}  // namespace celrast::CELRAST_ISA

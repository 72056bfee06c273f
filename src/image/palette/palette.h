// A short list of colours, and the nearest of them to any other.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "image/palette/oklab.h"

namespace celrast {

/// A pixel's red, green and blue as 0xRRGGBB.
inline std::uint32_t rgb_bits(Pixel pixel) {
  return static_cast<std::uint32_t>(pixel.r << 16U | pixel.g << 8U | pixel.b);
}
inline Pixel opaque_pixel(std::uint32_t rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16U), static_cast<std::uint8_t>(rgb >> 8U), static_cast<std::uint8_t>(rgb),
          255};
}

/// Where alpha can only be on or off, it is on from half.
inline bool is_solid(Pixel pixel) { return pixel.a >= 128; }

class Palette {
 public:
  static constexpr int kMostColors = 256;

  /// From 1 to kMostColors opaque colours.
  explicit Palette(std::vector<Pixel> colors);

  int size() const { return static_cast<int>(colors_.size()); }
  std::span<const Pixel> colors() const { return colors_; }
  const Float3& oklab(int index) const { return oklab_[index]; }

  /// The index of the colour that is nearest in Oklab; the first, if several are.
  int nearest(const Float3& color) const { return nearest_color(oklab_, color); }

 private:
  std::vector<Pixel> colors_;
  std::vector<Float3> oklab_;
};

/// Palette::nearest() for the pixels of a picture, in which colours come again and again. For one thread.
class PaletteMatcher {
 public:
  struct Match {
    std::uint32_t rgb = ~0U;
    int index = 0;
    Float3 oklab;  ///< Of the pixel, and not of the palette's colour.
  };

  /// The palette must outlive the matcher.
  explicit PaletteMatcher(const Palette& palette) : palette_(palette) {}

  Match operator()(Pixel pixel);

 private:
  static constexpr unsigned kSlotBits = 12;

  const Palette& palette_;
  std::vector<Match> recent_ = std::vector<Match>(std::size_t{1} << kSlotBits);
};

}  // namespace celrast

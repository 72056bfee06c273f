// Pixel art is made from a picture that is drawn several times larger. These are that picture, and the result.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "celrast/image.h"

namespace celrast {

/// The large picture, without antialiasing or lines. Its pixels are called samples.
struct FinePicture {
  int factor = 1;  ///< Samples along each side of a pixel.
  Image color;     ///< With alpha.
  Image depth;     ///< The depth pass.
  float pixels_per_depth_level = 1;

  int width() const { return color.width() / factor; }
  int height() const { return color.height() / factor; }
  /// A sample's distance beyond the near plane, in widths of a pixel.
  float depth_at(std::size_t sample) const {
    const Pixel level = depth.pixels()[sample];
    return static_cast<float>(0xFFFF - (level.r << 8U | level.g)) * pixels_per_depth_level;
  }
};

enum class LineKind : std::uint8_t {
  kNone,
  kOutline,  ///< Round the silhouette, on a pixel that would be clear.
  kInner,    ///< On a surface, beside something that stands in front of it.
};

/// What was decided for one pixel.
struct ArtPixel {
  static constexpr std::int16_t kClear = -1;

  std::int16_t color = kClear;  ///< An index into the palette. On a line it is that of the surface under or beside it.
  LineKind line = LineKind::kNone;
  bool deliberate = false;     ///< A small detail or a dither dot, which must not be tidied away as a stray.
  bool at_depth_step = false;  ///< Whether one surface ends in front of another within it.
  float depth = 0;             ///< As FinePicture::depth_at().
  std::uint32_t sample = 0;    ///< The sample that stands for it in the other passes.

  bool is_clear() const { return color == kClear; }
  bool is_line() const { return line != LineKind::kNone; }
  /// Whether it is inside the outline.
  bool is_surface() const { return !is_clear() && line != LineKind::kOutline; }
};

struct Step {
  int x = 0;
  int y = 0;
};
inline constexpr std::array<Step, 4> kSideSteps{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
/// Clockwise, so that the even ones are the sides.
inline constexpr std::array<Step, 8> kRingSteps{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

class PixelGrid {
 public:
  PixelGrid() = default;
  PixelGrid(int width, int height)
      : width_(width), height_(height), pixels_(static_cast<std::size_t>(width) * height) {}

  int width() const { return width_; }
  int height() const { return height_; }
  bool contains(int x, int y) const { return x >= 0 && y >= 0 && x < width_ && y < height_; }

  ArtPixel& operator()(int x, int y) { return pixels_[y * width_ + x]; }
  /// A clear pixel for a place outside the grid.
  ArtPixel at(int x, int y) const { return contains(x, y) ? pixels_[y * width_ + x] : ArtPixel(); }

  /// Calls `visit(x, y)` for every pixel, row by row.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x) {
        visit(x, y);
      }
    }
  }

  /// The same picture, moved by whole pixels.
  PixelGrid shifted(Step by) const {
    PixelGrid moved(width_, height_);
    for_each([&](int x, int y) { moved(x, y) = at(x - by.x, y - by.y); });
    return moved;
  }

 private:
  int width_ = 0;
  int height_ = 0;
  std::vector<ArtPixel> pixels_;
};

}  // namespace celrast

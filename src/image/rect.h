// Rectangles of pixels.
#pragma once

#include <algorithm>

#include "celrast/image.h"

namespace celrast {

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  bool empty() const { return width <= 0 || height <= 0; }
  friend bool operator==(const Rect&, const Rect&) = default;
};

inline Rect whole_rect(const Image& image) { return {0, 0, image.width(), image.height()}; }

/// The pixel that stands for nothing in a picture of this format: clear, or else black.
inline Pixel empty_pixel(PixelFormat format) { return format == PixelFormat::kRgba ? Pixel{} : Pixel{0, 0, 0, 255}; }

/// What two rectangles have in common.
Rect intersect(const Rect& a, const Rect& b);

/// The smallest rectangle that holds both.
Rect enclose(const Rect& a, const Rect& b);

/// The smallest rectangle that holds every pixel for which `counts(x, y)` is true; empty if there is none.
template <class Test>
Rect bounds_where(const Image& image, const Test& counts) {
  Rect bounds;
  for (int y = 0; y < image.height(); ++y) {
    int left = 0;
    int right = image.width();
    while (left < right && !counts(left, y)) {
      ++left;
    }
    while (left < right && !counts(right - 1, y)) {
      --right;
    }
    bounds = enclose(bounds, {left, y, right - left, 1});
  }
  return bounds;
}

/// A copy of a part of the picture.
Image crop(const Image& image, const Rect& part);

/// Copies all of `picture` into `onto`, with its top-left corner at (x, y).
void paste(const Image& picture, Image& onto, int x, int y);

}  // namespace celrast

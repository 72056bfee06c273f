// What the tests of outlines and of ink share.
#pragma once

#include "support/drawing.h"

namespace celrast::test {

/// Of pure red lines on surfaces and backgrounds with no red.
inline double red_area(const Image& image) {
  double area = 0;
  for_each_pixel(image, [&](int, int, Pixel pixel) { area += pixel.r / 255.0; });
  return area;
}

}  // namespace celrast::test

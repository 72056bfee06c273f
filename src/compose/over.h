#pragma once

#include "base/color.h"
#include "celrast/image.h"
#include "raster/frame/frame.h"

namespace celrast {

/// Light from 0 to 1 in a working space as a pixel, and back.
Pixel encode_pixel(const Double3& color, double alpha, ColorSpace space);
Double3 decode_color(Pixel pixel, ColorSpace space);

/// Porter and Duff's "over", for straight alpha, with light added in the working space.
Pixel over(Pixel top, Pixel bottom, ColorSpace space);

/// The pixel where a frame shows nothing.
inline Pixel background_pixel(const Frame& frame) {
  return encode_pixel(to_double(frame.background), frame.background_alpha, frame.color_space);
}

}  // namespace celrast

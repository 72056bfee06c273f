#pragma once

#include <cstdint>
#include <string>

#include "celrast/image.h"

namespace celrast {

/// How far two pictures may differ and still match. The default is not at all.
struct Tolerance {
  int max_delta = 0;            ///< A pixel differs if a channel is off by more than this, of 255.
  std::int64_t max_pixels = 0;  ///< This many pixels may differ,
  double max_percent = 0;       ///< or this share of them, whichever is more.
};

struct Comparison {
  bool matches = false;  ///< Pictures of different sizes never do.
  bool same_size = false;
  std::int64_t differing_pixels = 0;
  int worst_delta = 0;  ///< The most that any channel is off, of 255, rounded up.
  int worst_x = 0;      ///< The first pixel that is off by that much.
  int worst_y = 0;
  std::string summary;  ///< All of that as one line of text.
};

/// Compares every channel of every pixel, 16-bit grey at its full depth. An RGB picture equals an opaque RGBA one.
Comparison compare(const Image& actual, const Image& expected, const Tolerance& tolerance = {});

/// A dim grey copy of `expected` in which differing pixels glow, from red for one level to yellow for 32 or more.
/// Those that `tolerance.max_delta` forgives are blue, and those that only one picture has are magenta.
Image difference_image(const Image& actual, const Image& expected, const Tolerance& tolerance = {});

}  // namespace celrast

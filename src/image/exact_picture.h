// A PNG with every bit that it holds, for comparing. An Image has 16 bits only for opaque grey.
#pragma once

#include <filesystem>

#include "celrast/compare.h"

namespace celrast {

struct ExactPicture {
  Image image;
  /// For a 16-bit file with colour or alpha: the low byte of each channel, whose high byte is in `image`. Else empty.
  Image low_bytes;
};

/// Throws Error.
ExactPicture read_png_exactly(const std::filesystem::path& file);

/// Either kind of picture, which must outlive the view.
struct ExactView {
  explicit ExactView(const Image& picture) : image(picture) {}
  explicit ExactView(const ExactPicture& picture)
      : image(picture.image), low_bytes(picture.low_bytes.pixels().empty() ? nullptr : &picture.low_bytes) {}

  int width() const { return image.width(); }
  int height() const { return image.height(); }

  const Image& image;
  const Image* low_bytes = nullptr;
};

/// compare() and difference_image(), at each picture's full depth.
Comparison compare_exactly(ExactView actual, ExactView expected, const Tolerance& tolerance);
Image exact_difference_image(ExactView actual, ExactView expected, const Tolerance& tolerance);

}  // namespace celrast

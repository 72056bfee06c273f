#include "celrast/image.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "celrast/error.h"

namespace celrast {

Image Image::uninitialized(int width, int height, PixelFormat format) {
  if (width < 0 || height < 0) {
    throw Error(fmt::format("a picture cannot be {}x{} pixels", width, height));
  }
  Image image;
  image.width_ = width;
  image.height_ = height;
  image.format_ = format;
  image.pixels_ = std::make_unique_for_overwrite<Pixel[]>(image.offset(0, height));
  return image;
}

Image::Image(int width, int height, PixelFormat format, Pixel fill) : Image(uninitialized(width, height, format)) {
  std::ranges::fill(pixels(), fill);
}

Image::Image(const Image& other) : Image(uninitialized(other.width_, other.height_, other.format_)) {
  std::ranges::copy(other.pixels(), pixels_.get());
}

Image& Image::operator=(const Image& other) {
  *this = Image(other);
  return *this;
}

Image::Image(Image&& other) noexcept { *this = std::move(other); }

Image& Image::operator=(Image&& other) noexcept {
  width_ = std::exchange(other.width_, 0);
  height_ = std::exchange(other.height_, 0);
  format_ = other.format_;
  pixels_ = std::move(other.pixels_);
  return *this;
}

}  // namespace celrast

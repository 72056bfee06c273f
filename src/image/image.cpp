#include "celrast/image.h"

#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <utility>

#include "celrast/error.h"

namespace celrast {

/// At the usual widths, no two tiles then share a cache line.
constexpr std::align_val_t kCacheLine{64};

void Image::Free::operator()(Pixel* pixels) const { ::operator delete(pixels, kCacheLine); }

Image Image::uninitialized(int width, int height, PixelFormat format) {
  if (width < 0 || height < 0) {
    throw Error(fmt::format("a picture cannot be {}x{} pixels", width, height));
  }
  if (height > 0 && static_cast<std::size_t>(width) > SIZE_MAX / 2 / sizeof(Pixel) / height) {
    throw std::bad_alloc();
  }
  Image image;
  image.width_ = width;
  image.height_ = height;
  image.format_ = format;
  image.pixels_.reset(static_cast<Pixel*>(::operator new(sizeof(Pixel) * image.offset(0, height), kCacheLine)));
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

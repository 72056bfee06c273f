#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

namespace celrast {

/// One pixel as a PNG holds it, with straight alpha.
struct Pixel {
  std::uint8_t r;
  std::uint8_t g;
  std::uint8_t b;
  std::uint8_t a;
  friend bool operator==(Pixel, Pixel) = default;
};

enum class PixelFormat {
  kRgb,     ///< Alpha is 255 everywhere, and is not written.
  kRgba,    ///< Straight alpha.
  kGrey16,  ///< One 16-bit value: `r` is its high byte and `g` its low byte; `b` is 0 and `a` is 255.
};

/// A picture in memory: rows from the top, with no padding.
class Image {
 public:
  Image() = default;
  Image(int width, int height, PixelFormat format, Pixel fill);
  /// A picture whose pixels the caller will all write.
  static Image uninitialized(int width, int height, PixelFormat format);

  Image(const Image& other);
  Image& operator=(const Image& other);
  Image(Image&& other) noexcept;
  Image& operator=(Image&& other) noexcept;
  ~Image() = default;

  int width() const { return width_; }
  int height() const { return height_; }
  PixelFormat format() const { return format_; }

  std::span<Pixel> pixels() { return {pixels_.get(), offset(0, height_)}; }
  std::span<const Pixel> pixels() const { return {pixels_.get(), offset(0, height_)}; }
  Pixel& operator()(int x, int y) { return pixels_[offset(x, y)]; }
  const Pixel& operator()(int x, int y) const { return pixels_[offset(x, y)]; }

 private:
  struct Free {
    void operator()(Pixel* pixels) const;
  };

  std::size_t offset(int x, int y) const {
    return static_cast<std::size_t>(y) * static_cast<std::size_t>(width_) + static_cast<std::size_t>(x);
  }

  int width_ = 0;
  int height_ = 0;
  PixelFormat format_ = PixelFormat::kRgb;
  std::unique_ptr<Pixel[], Free> pixels_;
};

/// Reads a PNG file. Throws Error.
Image read_png(const std::filesystem::path& file);

/// Writes a PNG file under a temporary name and renames it, so `file` is never half written. Throws Error.
void write_png(const Image& image, const std::filesystem::path& file);

}  // namespace celrast

#include "celrast/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#include "image/exact_picture.h"

namespace celrast {
namespace {

constexpr int kStepsPerLevel = 257;  // 65535 / 255

bool is_grey16(ExactView picture) { return picture.image.format() == PixelFormat::kGrey16; }

/// Red, green, blue and alpha, of 65535.
std::array<int, 4> channels(ExactView picture, int x, int y) {
  const Pixel pixel = picture.image(x, y);
  if (picture.low_bytes != nullptr) {
    const Pixel low = (*picture.low_bytes)(x, y);
    return {pixel.r * 256 + low.r, pixel.g * 256 + low.g, pixel.b * 256 + low.b, pixel.a * 256 + low.a};
  }
  if (is_grey16(picture)) {
    const int grey = pixel.r * 256 + pixel.g;
    return {grey, grey, grey, 65535};
  }
  return {pixel.r * kStepsPerLevel, pixel.g * kStepsPerLevel, pixel.b * kStepsPerLevel, pixel.a * kStepsPerLevel};
}

/// Of 255, rounded up so that no difference is lost.
int delta_at(ExactView a, ExactView b, int x, int y) {
  const std::array<int, 4> first = channels(a, x, y);
  const std::array<int, 4> second = channels(b, x, y);
  int most = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    most = std::max(most, std::abs(first[i] - second[i]));
  }
  return (most + kStepsPerLevel - 1) / kStepsPerLevel;
}

bool same_row(ExactView a, ExactView b, int y) {
  return a.width() == 0 || (a.low_bytes == nullptr && b.low_bytes == nullptr && is_grey16(a) == is_grey16(b) &&
                            std::memcmp(&a.image(0, y), &b.image(0, y), a.width() * sizeof(Pixel)) == 0);
}

std::string pixel_text(ExactView picture, int x, int y) {
  const auto [r, g, b, a] = channels(picture, x, y);
  if (is_grey16(picture)) {
    return std::to_string(r);
  }
  if (picture.low_bytes != nullptr) {
    return fmt::format("#{:04x}{:04x}{:04x}{}", r, g, b, a == 65535 ? "" : fmt::format("{:04x}", a));
  }
  const Pixel pixel = picture.image(x, y);
  const std::string rgb = fmt::format("#{:02x}{:02x}{:02x}", pixel.r, pixel.g, pixel.b);
  return pixel.a == 255 ? rgb : fmt::format("{}{:02x}", rgb, pixel.a);
}

std::string summarize(const Comparison& result, ExactView actual, ExactView expected, int max_delta) {
  if (result.worst_delta == 0) {
    return "the pictures are identical";
  }
  return fmt::format("{} of {} pixels {}{}; the worst is off by {} at ({}, {}): {}, expected {}",
                     result.differing_pixels, actual.image.pixels().size(),
                     result.differing_pixels == 1 ? "differs" : "differ",
                     max_delta > 0 ? fmt::format(" by more than {}", max_delta) : "", result.worst_delta,
                     result.worst_x, result.worst_y, pixel_text(actual, result.worst_x, result.worst_y),
                     pixel_text(expected, result.worst_x, result.worst_y));
}

Pixel difference_at(ExactView actual, ExactView expected, int x, int y, int max_delta) {
  if (x >= std::min(actual.width(), expected.width()) || y >= std::min(actual.height(), expected.height())) {
    return {255, 0, 255, 255};
  }
  const int delta = delta_at(actual, expected, x, y);
  if (delta > max_delta) {
    return {255, static_cast<std::uint8_t>(std::min(delta * 8, 255)), 0, 255};
  }
  if (delta > 0) {
    return {40, 110, 255, 255};
  }
  const auto [r, g, b, a] = channels(expected, x, y);
  const auto grey = static_cast<std::uint8_t>((r + 2 * g + b) / (4 * kStepsPerLevel) * a / 65535 / 4);
  return {grey, grey, grey, 255};
}

}  // namespace

Comparison compare_exactly(ExactView actual, ExactView expected, const Tolerance& tolerance) {
  Comparison result;
  result.same_size = actual.width() == expected.width() && actual.height() == expected.height();
  if (!result.same_size) {
    result.summary = fmt::format("the sizes differ: {}x{}, expected {}x{}", actual.width(), actual.height(),
                                 expected.width(), expected.height());
    return result;
  }
  for (int y = 0; y < actual.height(); ++y) {
    if (same_row(actual, expected, y)) {
      continue;
    }
    for (int x = 0; x < actual.width(); ++x) {
      const int delta = delta_at(actual, expected, x, y);
      result.differing_pixels += delta > tolerance.max_delta ? 1 : 0;
      if (delta > result.worst_delta) {
        result.worst_delta = delta;
        result.worst_x = x;
        result.worst_y = y;
      }
    }
  }
  // Dividing gives the double nearest to the true share, so a share typed in decimal is met exactly.
  result.matches =
      result.differing_pixels <= tolerance.max_pixels ||
      static_cast<double>(result.differing_pixels * 100) / static_cast<double>(actual.image.pixels().size()) <=
          tolerance.max_percent;
  result.summary = summarize(result, actual, expected, tolerance.max_delta);
  return result;
}

Image exact_difference_image(ExactView actual, ExactView expected, const Tolerance& tolerance) {
  Image result = Image::uninitialized(std::max(actual.width(), expected.width()),
                                      std::max(actual.height(), expected.height()), PixelFormat::kRgb);
  for (int y = 0; y < result.height(); ++y) {
    for (int x = 0; x < result.width(); ++x) {
      result(x, y) = difference_at(actual, expected, x, y, tolerance.max_delta);
    }
  }
  return result;
}

Comparison compare(const Image& actual, const Image& expected, const Tolerance& tolerance) {
  return compare_exactly(ExactView(actual), ExactView(expected), tolerance);
}

Image difference_image(const Image& actual, const Image& expected, const Tolerance& tolerance) {
  return exact_difference_image(ExactView(actual), ExactView(expected), tolerance);
}

}  // namespace celrast

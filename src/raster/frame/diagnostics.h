#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace celrast {

struct Probe;

/// A NaN that a user's shader made, and that reached the picture.
struct FoundNan {
  std::string place;  ///< The shader's file, and its line if that is known.
  int x = 0;
  int y = 0;

  /// `picture` follows the pixel, to say which of a series it is in: " of frame 3".
  std::string warning(std::string_view picture = "") const;
  /// Pixel art is drawn larger and then reduced, so it has no pixel to name.
  std::string pixel_art_warning() const;
};

/// What drawing one frame finds out besides its pixels. Any number of threads may report to it.
class Diagnostics {
 public:
  /// Whether a NaN at this pixel of the picture would be the first, in reading order. `stage` is 0 for the materials,
  /// and then counts the effects.
  bool is_first_nan(int stage, int x, int y) const { return rank(stage, x, y) <= first_nan_; }
  void report_nan(int stage, int x, int y, const std::string& place);

  std::optional<FoundNan> first_nan() const;

  Probe* probe = nullptr;

 private:
  static std::uint64_t rank(std::uint64_t stage, std::uint64_t x, std::uint64_t y) {
    return stage << 32U | y << 16U | x;
  }

  std::mutex mutex_;
  std::atomic<std::uint64_t> first_nan_ = ~std::uint64_t{0};
  std::string nan_place_;
};

}  // namespace celrast

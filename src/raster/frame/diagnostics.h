#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

namespace celrast {

struct Probe;

/// What drawing one frame finds out besides its pixels. Any number of threads may report to it.
class Diagnostics {
 public:
  /// Whether a NaN at this pixel of the picture would be the first, in reading order. `stage` is 0 for the materials,
  /// and then counts the effects.
  bool is_first_nan(int stage, int x, int y) const { return rank(stage, x, y) <= first_nan_; }
  /// `place` is the shader's file, and its line if that is known.
  void report_nan(int stage, int x, int y, const std::string& place);

  std::vector<std::string> warnings() const;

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

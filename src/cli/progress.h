#pragma once

#include <chrono>

namespace celrast::cli {

/// A bar on standard error, with the rate and the time left.
class Progress {
 public:
  /// Nothing is shown for one picture, or where standard error is no terminal.
  Progress(int total, bool wanted);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// The time spent skipping pictures at the start of a run is left out of the estimate.
  void advance(bool skipped);
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  void show() const;

  int total_;
  bool shown_;
  int done_ = 0;
  int drawn_ = 0;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawing_start_ = start_;
};

}  // namespace celrast::cli

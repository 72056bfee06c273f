// The other pictures of a series, on which a pixel-art picture depends: they give its palette, and its key frame.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "image/palette/palette.h"
#include "image/pixel_art/pixel_grid.h"
#include "scene/load.h"

namespace celrast {

/// The latest results of some costly work, by name. Thread-safe. Threads that ask at once each do the work, since one
/// that waited for another inside a parallel loop could wait for itself; they get the same result.
template <class Result>
class RecentResults {
 public:
  /// Keeps at most `most` results.
  template <class Make>
  std::shared_ptr<const Result> get(const std::string& name, std::size_t most, const Make& make) {
    std::unique_lock lock(mutex_);
    if (const auto found = std::ranges::find(entries_, name, &Entry::first); found != entries_.end()) {
      return found->second;
    }
    lock.unlock();
    auto result = std::make_shared<const Result>(make());
    lock.lock();
    entries_.emplace_front(name, result);
    entries_.resize(std::min(entries_.size(), most));
    return result;
  }

 private:
  using Entry = std::pair<std::string, std::shared_ptr<const Result>>;

  std::mutex mutex_;
  std::deque<Entry> entries_;
};

/// What the pictures of a series share, so that each need not work it out again.
struct SeriesCache {
  RecentResults<Palette> palettes;
  RecentResults<PixelGrid> key_frames;
};

struct SeriesAccess {
  Shot shot;                                     ///< Of the picture in hand.
  std::function<LoadedScene(const Shot&)> load;  ///< The same scene in another shot.
  SeriesCache& cache;
  std::string name;  ///< Tells this scene from the others that use the cache.
};

}  // namespace celrast

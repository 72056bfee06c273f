#pragma once

#include <memory>
#include <mutex>

namespace celrast {

/// A value derived from its owner on first use, by whichever thread asks first. A copy of the owner may be edited,
/// so it starts afresh.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy& /*other*/) noexcept {}
  Lazy& operator=(const Lazy& /*other*/) noexcept {
    value_.reset();
    return *this;
  }
  ~Lazy() = default;

  /// If `make` uses TBB it must isolate that work, or a stolen task could come back here and wait for itself.
  template <class Make>
  const T& get(const Make& make) const {
    const std::scoped_lock lock(mutex_);
    if (!value_) {
      value_ = std::make_unique<const T>(make());
    }
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const T> value_;
};

}  // namespace celrast

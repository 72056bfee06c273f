#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "base/lazy.h"

namespace celrast {

/// Values of any type that are derived from their owner on first use, each under a key that says what it was derived
/// from. Thread-safe. It may forget a value at any time, so a value must come out the same when it is made again.
/// A copy of the owner starts afresh, so a value may point into its owner.
class Memo {
 public:
  Memo() = default;
  Memo(const Memo& /*other*/) noexcept {}
  Memo& operator=(const Memo& /*other*/) noexcept {
    entries_.clear();
    return *this;
  }
  ~Memo() = default;

  /// A key must always be used with the same type. `make` returns a shared_ptr, and is bound by the rule of
  /// Lazy::get().
  template <class Make>
  auto get(const std::string& key, const Make& make) const {
    using Made = typename decltype(make())::element_type;
    std::unique_lock lock(mutex_);
    if (entries_.size() >= kMostEntries && !entries_.contains(key)) {
      entries_.clear();
    }
    std::shared_ptr<Entry>& slot = entries_[key];
    if (!slot) {
      slot = std::make_shared<Entry>();
    }
    const std::shared_ptr<Entry> entry = slot;
    lock.unlock();
    return std::static_pointer_cast<const Made>(entry->get([&] { return std::shared_ptr<const void>(make()); }));
  }

 private:
  using Entry = Lazy<std::shared_ptr<const void>>;
  static constexpr std::size_t kMostEntries = 64;

  mutable std::mutex mutex_;
  mutable std::map<std::string, std::shared_ptr<Entry>> entries_;
};

}  // namespace celrast

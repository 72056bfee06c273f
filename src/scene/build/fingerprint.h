#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>

#include "assets/animation/pose.h"
#include "assets/model/model.h"
#include "base/value.h"

namespace celrast {

/// Bytes that are equal only where everything that was added is: a key for finding work that is already done.
/// It may hold addresses, so nothing may depend on its order.
class Fingerprint {
 public:
  /// `T` must have no padding.
  template <class T>
  Fingerprint& plain(const T& value) {
    static_assert(std::is_trivially_copyable_v<T>);
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    return *this;
  }
  Fingerprint& address(const void* pointer) { return plain(pointer); }
  Fingerprint& text(std::string_view text);
  /// Where it was written counts only as far as paths depend on it.
  Fingerprint& value(const Value& value);
  Fingerprint& pose(const Model& model, const Pose& pose);

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

}  // namespace celrast

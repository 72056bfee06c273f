#pragma once

#include <stdexcept>

namespace celrast {

/// Bad input or a failed write. The message names the file, the line where there is one, and the cause.
/// A scene with several problems gives one line for each.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace celrast

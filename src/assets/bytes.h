#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace celrast {

/// A number from a binary file, at any alignment.
template <class T>
T load(const char* at, std::endian order = std::endian::little) {
  std::array<char, sizeof(T)> bytes;
  std::memcpy(bytes.data(), at, sizeof(T));
  if (order != std::endian::native) {
    std::reverse(bytes.begin(), bytes.end());
  }
  return std::bit_cast<T>(bytes);
}

}  // namespace celrast

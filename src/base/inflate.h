#pragma once

#include <cstddef>
#include <string_view>

namespace celrast {

enum class Inflated { kWhole, kTooShort, kDamaged };

/// Unpacks a zlib stream that should come to exactly `size` bytes. One that is longer counts as damaged.
Inflated inflate_exactly(std::string_view stream, void* out, std::size_t size);

}  // namespace celrast

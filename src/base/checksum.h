#pragma once

#include <cstdint>
#include <string_view>

namespace celrast {

/// The CRC-32 of PNG and zip. `sum` is that of the bytes before these, or 0.
std::uint32_t crc32_of(std::string_view bytes, std::uint32_t sum = 0);

/// The CRC-64 of ECMA-182, likewise.
std::uint64_t crc64_of(std::string_view bytes, std::uint64_t sum = 0);

}  // namespace celrast

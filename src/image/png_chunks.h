// Takes a PNG file that this program encoded apart, and puts one together.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace celrast {

/// The bytes of a chunk's length, type and checksum.
inline constexpr std::size_t kPngChunkFraming = 12;

/// The low `bytes` bytes of a number, the highest first.
std::string big_endian_bytes(std::uint32_t value, int bytes = 4);

/// A whole chunk: its length, type, data and checksum.
std::string png_chunk(std::string_view type, std::string_view data);

/// The data of all the file's chunks of that type, end to end.
std::string png_chunk_data(std::string_view file, std::string_view type);

/// The signature, the IHDR chunk with that data, and the stamp's chunk if there is a stamp.
std::string png_opening(std::string_view header, std::string_view stamp);

}  // namespace celrast

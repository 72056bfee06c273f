#include "image/encode/png_chunks.h"

#include <libdeflate.h>

#include "base/assert.h"
#include "image/png.h"

namespace celrast {

std::string big_endian_bytes(std::uint32_t value, int bytes) {
  std::string text;
  for (int shift = 8 * (bytes - 1); shift >= 0; shift -= 8) {
    text += static_cast<char>(value >> shift);
  }
  return text;
}

std::string png_chunk(std::string_view type, std::string_view data) {
  std::string chunk = big_endian_bytes(static_cast<std::uint32_t>(data.size())).append(type).append(data);
  return chunk += big_endian_bytes(libdeflate_crc32(0, &chunk[4], chunk.size() - 4));
}

std::string png_chunk_data(std::string_view file, std::string_view type) {
  constexpr std::size_t kFramingBytes = 12;
  std::string data;
  for (file.remove_prefix(kPngSignature.size()); !file.empty();) {
    std::size_t size = 0;
    for (const char byte : file.substr(0, 4)) {
      size = size << 8U | static_cast<std::uint8_t>(byte);
    }
    CELRAST_ASSERT(size + kFramingBytes <= file.size());
    if (file.substr(4, 4) == type) {
      data += file.substr(8, size);
    }
    file.remove_prefix(size + kFramingBytes);
  }
  return data;
}

std::string png_opening(std::string_view header, std::string_view stamp) {
  return std::string(kPngSignature) + png_chunk("IHDR", header) +
         (stamp.empty() ? "" : png_chunk("tEXt", std::string(kStampKeyword).append(stamp)));
}

}  // namespace celrast

#include "image/png_chunks.h"

#include "base/assert.h"
#include "base/bytes.h"
#include "base/checksum.h"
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
  std::string chunk = big_endian_bytes(static_cast<std::uint32_t>(data.size()));
  chunk.reserve(data.size() + kPngChunkFraming);
  chunk.append(type).append(data);
  chunk += big_endian_bytes(crc32_of(std::string_view(chunk).substr(4)));
  return chunk;
}

std::string png_chunk_data(std::string_view file, std::string_view type) {
  std::string data;
  for (file.remove_prefix(kPngSignature.size()); !file.empty();) {
    const std::size_t size = load<std::uint32_t>(file.data(), std::endian::big);
    CELRAST_ASSERT(size + kPngChunkFraming <= file.size());
    if (file.substr(4, 4) == type) {
      data += file.substr(8, size);
    }
    file.remove_prefix(size + kPngChunkFraming);
  }
  return data;
}

std::string png_opening(std::string_view header, std::string_view stamp) {
  return std::string(kPngSignature) + png_chunk("IHDR", header) +
         (stamp.empty() ? "" : png_chunk("tEXt", std::string(kStampKeyword).append(stamp)));
}

}  // namespace celrast

// Any bytes must give either an Error or a texture, and the fast PNG decoder must agree with stb_image.
#include "assets/texture/picture.h"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <string>

#include "assets/texture/plain_png.h"
#include "base/bytes.h"
#include "base/stb_image.h"

namespace celrast {
namespace {

/// Neither decoder reads a chunk's checksum. The data is shorter than 64 KiB.
std::string chunk(const char* type, std::string_view data) {
  return std::string{0, 0, static_cast<char>(data.size() >> 8U), static_cast<char>(data.size())} + type +
         std::string(data) + std::string(4, '\0');
}

/// A changed file fails the checksum of its zlib stream, and never reaches the filters. So this makes a sound PNG of
/// any input: four bytes give its size, colour type and number of alphas, and the rest fills its palette and rows.
std::string as_png(std::string_view bytes) {
  constexpr std::array<std::array<char, 2>, 5> kTypesAndChannels{{{0, 1}, {2, 3}, {3, 1}, {4, 2}, {6, 4}}};
  const int width = 1 + data_of(bytes)[0] % 32;
  const int height = 1 + data_of(bytes)[1] % 32;
  const auto [type, channels] = kTypesAndChannels[data_of(bytes)[2] % kTypesAndChannels.size()];
  const std::size_t row_bytes = 1 + width * channels;
  std::string rows(bytes.substr(4));
  rows.resize(row_bytes * height);
  for (std::size_t filter = 0; filter < rows.size(); filter += row_bytes) {
    rows[filter] = static_cast<char>(data_of(rows)[filter] % 5);
  }
  // stb_image leaves the entries past a palette's end undefined, so the palette is whole.
  std::string palette(bytes);
  palette.resize(768);
  const std::string indexed = chunk("PLTE", palette) + chunk("tRNS", bytes.substr(0, 1 + data_of(bytes)[3]));

  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(0), libdeflate_free_compressor);
  std::string stream(libdeflate_zlib_compress_bound(compressor.get(), rows.size()), '\0');
  stream.resize(libdeflate_zlib_compress(compressor.get(), rows.data(), rows.size(), stream.data(), stream.size()));
  const std::string header{0, 0, 0, static_cast<char>(width), 0, 0, 0, static_cast<char>(height), 8, type, 0, 0, 0};
  return "\x89PNG\r\n\x1A\n" + chunk("IHDR", header) + (type == 3 ? indexed : "") + chunk("IDAT", stream) +
         chunk("IEND", {});
}

void compare_png_decoders(const std::string& png) {
  const std::optional<Picture> picture = decode_plain_png(png);
  int ignored = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> expected(
      stbi_load_from_memory(data_of(png), static_cast<int>(png.size()), &ignored, &ignored, &ignored, 4),
      stbi_image_free);
  if (!picture || !expected || !std::equal(picture->rgba8.begin(), picture->rgba8.end(), expected.get())) {
    std::abort();
  }
}

}  // namespace
}  // namespace celrast

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (size >= 4) {
    celrast::compare_png_decoders(celrast::as_png(bytes));
  }
  try {
    // Larger ones take the same paths, only slowly.
    if (celrast::picture_pixels(bytes) <= 1 << 16) {
      const celrast::Texture texture(celrast::decode_picture(bytes), {});
    }
  } catch (const celrast::Error&) {
    return 0;
  }
  return 0;
}

// JPEG, through libjpeg-turbo. Debian 12's stb_image writes out of bounds on damaged JPEG files.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace celrast {

struct JpegHeader {
  int width = 0;
  int height = 0;
  bool cmyk = false;
};

/// None if the bytes are not a JPEG file that can be read.
std::optional<JpegHeader> read_jpeg_header(std::string_view bytes);

/// `rgba` has four bytes for each pixel. Throws Error.
void decode_jpeg(std::string_view bytes, const JpegHeader& header, std::span<std::uint8_t> rgba);

}  // namespace celrast

// The options that say how picture files are compressed. Every reader throws Error for a bad value.
#pragma once

#include "cli/command.h"
#include "image/encode/encoding.h"

namespace celrast::cli {

std::vector<std::string_view> compression_names();

inline constexpr Option kQuality{"quality", "N", "1 to 100, for .jpg (default 90) and .webp (lossless)"};
inline constexpr Option kCompression{"compression", "KIND", "of PNG and WebP, fast by default", 0, compression_names};

Compression read_compression(const Arguments& arguments);
Encoding read_encoding(const Arguments& arguments, PictureFormat format);

}  // namespace celrast::cli

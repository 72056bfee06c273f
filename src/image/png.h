#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "celrast/image.h"

namespace celrast {

inline constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";
/// The keyword of the text chunk that holds a stamp, with its terminator.
inline constexpr std::string_view kStampKeyword{"celrast stamp\0", 14};

/// The bytes of a PNG file, encoded on the calling thread's TBB arena.
/// A stamp is a short ASCII text that is kept in the file. Throws Error for a picture with no pixels.
std::string encode_png(const Image& image, std::string_view stamp = {});

/// The stamp of a whole PNG file. Empty if it has none, is cut short or cannot be read.
std::string read_png_stamp(const std::filesystem::path& file);

}  // namespace celrast

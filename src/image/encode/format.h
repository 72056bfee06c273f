// The file formats that pictures are written in.
#pragma once

#include <filesystem>
#include <optional>

namespace celrast {

enum class PictureFormat { kPng, kJpeg, kTga, kBmp, kGif, kWebp, kApng };

/// The format that a name's extension asks for, in any letter case; none if celrast writes no such format.
std::optional<PictureFormat> format_of_name(const std::filesystem::path& file);

/// Whether a file of this format can hold several frames.
inline bool can_animate(PictureFormat format) {
  return format == PictureFormat::kGif || format == PictureFormat::kWebp || format == PictureFormat::kApng;
}

enum class Compression { kFast, kSmall };

struct Encoding {
  PictureFormat format = PictureFormat::kPng;
  /// From 1 to 100. Without it a JPEG has quality 90, and a WebP is lossless.
  std::optional<int> quality;
  Compression compression = Compression::kFast;  ///< For PNG, APNG and WebP.
};

}  // namespace celrast

#include "image/encode/format.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "base/text.h"

namespace celrast {

std::optional<PictureFormat> format_of_name(const std::filesystem::path& file) {
  using Entry = std::pair<std::string_view, PictureFormat>;
  static constexpr std::array kExtensions{Entry{".png", PictureFormat::kPng},   Entry{".jpg", PictureFormat::kJpeg},
                                          Entry{".jpeg", PictureFormat::kJpeg}, Entry{".tga", PictureFormat::kTga},
                                          Entry{".bmp", PictureFormat::kBmp},   Entry{".gif", PictureFormat::kGif},
                                          Entry{".webp", PictureFormat::kWebp}, Entry{".apng", PictureFormat::kApng}};
  const auto* found = std::ranges::find(kExtensions, lower_case(file.extension().native()), &Entry::first);
  return found == kExtensions.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace celrast

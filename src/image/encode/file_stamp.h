// Where a stamp is kept in a file that is no PNG: as a marked text, in whatever place the format has for a comment.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace celrast {

/// The comment that holds a stamp; empty for an empty stamp. It must stand within 512 bytes of an end of the file.
std::string stamp_comment(std::string_view stamp);

/// The stamp of a picture file in any format. Empty if it has none or cannot be read.
std::string read_stamp(const std::filesystem::path& file);

}  // namespace celrast

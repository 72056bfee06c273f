#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace celrast {

/// The bytes of a regular file. Throws Error for anything else: a folder, a device, a pipe.
std::string read_file(const std::filesystem::path& file);

/// Writes under a temporary name in the same folder, then renames, so `file` is whole or as it was. Throws Error.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace celrast

// Every file that a run writes goes through here.
#pragma once

#include <filesystem>
#include <string_view>

namespace celrast {

enum class Folders { kMustExist, kMake };

/// Writes a whole file or none. Throws Error.
void write_output(const std::filesystem::path& file, std::string_view bytes, Folders folders = Folders::kMake);

/// Throws Error.
void write_standard_output(std::string_view bytes);

/// Waits for the files being written, and holds back all later ones for ever, so that the process can end without
/// leaving a temporary file.
void stop_writing();

}  // namespace celrast

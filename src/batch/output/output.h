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

/// Ends the process without leaving a temporary file: calls `end`, which must not return, as soon as no file is being
/// written. That is now, or later on the last writer's thread. No write starts afterwards. A signal handler may call
/// this.
void end_between_writes(void (*end)());

}  // namespace celrast

// A golden records the version of celrast that drew it, in the PNG's standard text chunk "Software".
#pragma once

#include <filesystem>
#include <string>

namespace celrast {

/// The bytes of a PNG file, with this version recorded in them.
std::string with_golden_version(std::string png);

/// What to add to the summary of a difference from this golden, if another version drew it; else nothing.
std::string upgrade_advice(const std::filesystem::path& golden);

}  // namespace celrast

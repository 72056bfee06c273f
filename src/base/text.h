#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace celrast {

/// A text file's bytes as UTF-8 with no byte-order mark. UTF-16 and UTF-32 are recognised, with or without a mark;
/// anything else is passed through. `file` is for messages.
std::string decode_text(std::string bytes, const std::filesystem::path& file);

/// `; did you mean "x"?` with the candidate nearest to `word`, or nothing if there are no candidates.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace celrast

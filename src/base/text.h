#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace celrast {

/// A text file's bytes as UTF-8 with no byte-order mark. UTF-16 and UTF-32 are recognised, with or without a mark;
/// anything else is passed through. `file` is for messages.
std::string decode_text(std::string bytes, const std::filesystem::path& file);

/// Without the UTF-8 byte-order marks at its start.
std::string_view without_byte_order_mark(std::string_view text);

/// Whether a file that starts with these bytes is UTF-16 or UTF-32.
bool is_wide_text(std::string_view start);

/// `text` if it is valid UTF-8, and otherwise its reading as Windows-1252.
std::string as_utf8(std::string_view text);

/// Without white space at either end.
std::string_view trim(std::string_view text);

/// Takes the first line off a text, with its LF, CRLF or CR, and returns it without them.
std::string_view take_line(std::string_view& text);

/// With A to Z in lower case.
std::string lower_case(std::string_view text);

/// A user's text for a message: in quotes, cut if it is long, and safe to print.
std::string quote(std::string_view word);

/// In the pattern, * stands for any text and ? for any one character.
bool matches_pattern(std::string_view pattern, std::string_view name);

enum class Suggest { kNearest, kOnlyIfNear };

/// `; did you mean "x"?` with the candidate nearest to `word`, or nothing if there are no candidates.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates,
                         Suggest suggest = Suggest::kNearest);

}  // namespace celrast

// Lines, words and numbers of the text formats, as exporters and editors of any system write them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace celrast {

inline bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

/// The lines of a text that are not empty, whether they end in LF, CRLF or CR.
class Lines {
 public:
  /// `lines_before` is the number of lines in the file before this text.
  explicit Lines(std::string text, std::size_t lines_before = 0);

  /// The next line without white space at its ends, joined with those that a final backslash continues it on.
  /// It is followed in memory by a line feed. Empty at the end of the text.
  std::string_view next();
  /// Where the last line began, from 1.
  std::size_t number() const { return number_; }
  std::size_t lines_read() const { return lines_read_; }
  std::string_view text() const { return text_; }

 private:
  std::string_view next_physical();

  std::string text_;
  std::string joined_;
  std::size_t offset_ = 0;
  std::size_t lines_read_;
  std::size_t number_ = 0;
};

/// Takes the first word off a line, with the white space round it.
inline std::string_view take_word(std::string_view& line) {
  const char* at = line.data();
  const char* const end = at + line.size();
  const auto skip_while = [&](bool blank) {
    while (at != end && is_blank(*at) == blank) {
      ++at;
    }
    return at;
  };
  const char* const first = skip_while(true);
  const char* const last = skip_while(false);
  line = {skip_while(true), end};
  return {first, last};
}

/// The part of a line of numbers before its comment.
std::string_view without_comment(std::string_view line);

/// The part of a name before its comment. A # is a comment's only with space on both sides, or at the start and with
/// space after it: "Material #12" is a name that 3ds Max makes.
std::string_view without_remark(std::string_view name);

/// The number that a whole word spells, in any locale's way: `decimal_comma` is set for "1,5". A comma after it is
/// ignored. The C libraries' spellings of infinity and NaN give those.
std::optional<double> parse_number(std::string_view word, bool& decimal_comma);
/// The same, for a format that gives no warning of decimal commas.
inline std::optional<double> parse_number(std::string_view word) {
  bool decimal_comma = false;
  return parse_number(word, decimal_comma);
}

inline constexpr const char* kDecimalCommaWarning = "numbers have decimal commas; read them as points";

}  // namespace celrast

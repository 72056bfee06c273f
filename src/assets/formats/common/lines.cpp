#include "assets/formats/common/lines.h"

#include <algorithm>
#include <charconv>
#include <limits>

#include "base/text.h"

namespace celrast {
namespace {

std::optional<double> parse_plain_number(std::string_view word) {
  word.remove_prefix(word.starts_with('+') ? 1 : 0);
  double value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (stop != word.data() + word.size() || error == std::errc::invalid_argument) {
    return std::nullopt;
  }
  if (error == std::errc::result_out_of_range) {
    return word.find('-', 1) != std::string_view::npos ? 0 : std::numeric_limits<double>::infinity();
  }
  return value;
}

}  // namespace

Lines::Lines(std::string text, std::size_t lines_before) : text_(std::move(text)), lines_read_(lines_before) {
  if (!text_.ends_with('\n')) {
    text_ += '\n';
  }
  for (std::size_t at = text_.find('\r'); at != std::string::npos; at = text_.find('\r', at + 1)) {
    if (text_[at + 1] != '\n') {
      text_[at] = '\n';
    }
  }
  // No-break spaces come with text copied from a web page, and byte-order marks with files that were joined.
  for (const std::string_view space : {"\xC2\xA0", "\xEF\xBB\xBF"}) {
    for (std::size_t at = text_.find(space); at != std::string::npos; at = text_.find(space, at)) {
      text_.replace(at, space.size(), space.size(), ' ');
    }
  }
}

std::string_view Lines::next_physical() {
  std::size_t begin = offset_;
  std::size_t end = std::string_view(text_).find('\n', begin);
  offset_ = end + 1;
  ++lines_read_;
  while (begin < end && is_blank(text_[begin])) {
    ++begin;
  }
  // Old DOS programs end a file with Ctrl-Z, and some exporters with zeros.
  while (begin < end && (is_blank(text_[end - 1]) || text_[end - 1] == '\x1A' || text_[end - 1] == '\0')) {
    text_[--end] = '\n';
  }
  return {&text_[begin], end - begin};
}

std::string_view Lines::next() {
  while (offset_ < text_.size()) {
    std::string_view line = next_physical();
    number_ = lines_read_;
    if (line.ends_with('\\') && !line.starts_with('#')) {
      joined_ = line;
      while (joined_.ends_with('\\')) {
        joined_.back() = ' ';
        joined_ += offset_ < text_.size() ? next_physical() : "";
      }
      joined_ = std::string(trim(joined_)) + '\n';
      line = {joined_.data(), joined_.size() - 1};
    }
    if (!line.empty()) {
      return line;
    }
  }
  return {};
}

std::string_view without_comment(std::string_view line) {
  std::size_t at = line.find('#');
  // "1.#INF" is a number, as Microsoft's C library prints it.
  while (at != std::string_view::npos && at > 0 && (line[at - 1] == '.' || line[at - 1] == ',')) {
    at = line.find('#', at + 1);
  }
  return trim(line.substr(0, at));
}

std::string_view without_remark(std::string_view name) {
  for (std::size_t at = name.find('#'); at != std::string_view::npos; at = name.find('#', at + 1)) {
    if ((at == 0 || is_blank(name[at - 1])) && (at + 1 == name.size() || is_blank(name[at + 1]))) {
      return trim(name.substr(0, at));
    }
  }
  return name;
}

std::optional<double> parse_number(std::string_view word, bool& decimal_comma) {
  if (const std::optional<double> value = parse_plain_number(word)) {
    return value;
  }
  if (word.find("1.#") <= 1 || word.find("1,#") <= 1) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  std::string mended(word.substr(0, word.size() - (word.ends_with(',') ? 1 : 0)));
  if (constexpr std::string_view kMinusSign = "−"; mended.starts_with(kMinusSign)) {
    mended.replace(0, kMinusSign.size(), "-");
  }
  const bool has_comma = mended.find(',') != std::string::npos;
  std::replace(mended.begin(), mended.end(), ',', '.');
  const std::optional<double> value = parse_plain_number(mended);
  decimal_comma = decimal_comma || (value && has_comma);
  return value;
}

}  // namespace celrast

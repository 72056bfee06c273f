#include "base/text.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "celrast/error.h"

namespace celrast {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::size_t unit = 1;  ///< In bytes.
  bool big_endian = false;
  std::size_t mark = 0;  ///< The byte-order mark's length.
};

Encoding detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return {4, bytes[0] == 0, 4};
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return {2, bytes[0] == '\xFE', 2};
  }
  if (const std::size_t marks = bytes.size() - without_byte_order_mark(bytes).size(); marks > 0) {
    return {1, false, marks};
  }
  // With no mark: every format that celrast reads starts with an ASCII character.
  if (bytes.size() >= 4 && bytes[1] == 0 && bytes[2] == 0 && (bytes[0] == 0) != (bytes[3] == 0)) {
    return {4, bytes[0] == 0, 0};
  }
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return {2, bytes[0] == 0, 0};
  }
  return {};
}

bool is_character(std::uint32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

void append_utf8(std::uint32_t code, std::string& text) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned following = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
  for (unsigned i = following; i-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }
}

bool is_utf8(std::string_view text) {
  constexpr std::array<std::uint32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
  for (std::size_t i = 0; i < text.size();) {
    const auto lead = static_cast<std::uint8_t>(text[i++]);
    if (lead < 0x80) {
      continue;
    }
    const std::size_t following = lead < 0xE0 ? 1 : (lead < 0xF0 ? 2 : 3);
    if (lead < 0xC0 || lead > 0xF4 || i + following > text.size()) {
      return false;
    }
    std::uint32_t code = lead & (0x3FU >> following);
    for (const std::size_t end = i + following; i < end; ++i) {
      const auto next = static_cast<std::uint8_t>(text[i]);
      if ((next & 0xC0U) != 0x80) {
        return false;
      }
      code = code << 6U | (next & 0x3FU);
    }
    if (code < kLeast[following] || !is_character(code)) {
      return false;
    }
  }
  return true;
}

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  for (std::size_t i = 0; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string decode_text(std::string bytes, const std::filesystem::path& file) {
  const Encoding encoding = detect_encoding(bytes);
  if (encoding.unit == 1) {
    bytes.erase(0, encoding.mark);
    return bytes;
  }
  std::string text;
  text.reserve(bytes.size() / encoding.unit);
  const auto broken = [&] {
    return Error(file.string() + ":" + std::to_string(std::count(text.begin(), text.end(), '\n') + 1) +
                 ": the file starts as UTF-" + std::to_string(8 * encoding.unit) +
                 " text but is not valid here; save it as UTF-8");
  };
  std::size_t at = encoding.mark;
  const auto next_unit = [&] {
    if (at + encoding.unit > bytes.size()) {
      throw broken();
    }
    std::uint32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unit; ++i) {
      unit = unit << 8U | static_cast<std::uint8_t>(bytes[at + (encoding.big_endian ? i : encoding.unit - 1 - i)]);
    }
    at += encoding.unit;
    return unit;
  };
  while (at < bytes.size()) {
    std::uint32_t code = next_unit();
    if (encoding.unit == 2 && (code & 0xFC00U) == 0xD800) {
      if (const std::uint32_t low = next_unit(); (low & 0xFC00U) == 0xDC00) {
        code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
      }
    }
    if (!is_character(code)) {
      throw broken();
    }
    append_utf8(code, text);
  }
  return text;
}

std::string_view without_byte_order_mark(std::string_view text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  // A tool that adds a mark does not always look for one first.
  while (text.starts_with(kMark)) {
    text.remove_prefix(kMark.size());
  }
  return text;
}

bool is_wide_text(std::string_view start) { return detect_encoding(start).unit > 1; }

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) {
    return std::string(text);
  }
  // Bytes 0x80 to 0x9F; the others are their own code points.
  constexpr std::u16string_view kWindows = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string result;
  for (const char letter : text) {
    const auto byte = static_cast<std::uint8_t>(letter);
    append_utf8(byte >= 0x80 && byte < 0xA0 ? kWindows[byte - 0x80] : byte, result);
  }
  return result;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\v\f";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

bool matches_pattern(std::string_view pattern, std::string_view name) {
  const auto after_character = [&](std::size_t at) {
    do {
      ++at;
    } while (at < name.size() && (static_cast<std::uint8_t>(name[at]) & 0xC0U) == 0x80);
    return at;
  };
  std::size_t p = 0;
  std::size_t after_star = 0;  // 0 before the first star.
  std::size_t retry = 0;
  for (std::size_t n = 0; n < name.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      after_star = ++p;
      retry = n;
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == name[n])) {
      n = pattern[p++] == '?' ? after_character(n) : n + 1;
    } else if (after_star != 0) {
      p = after_star;
      n = retry = after_character(retry);
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == std::string_view::npos;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return result;
}

std::string quote(std::string_view word) {
  constexpr std::size_t kLongest = 160;
  std::string text = as_utf8(word);
  if (text.size() > kLongest) {
    std::size_t cut = kLongest;
    while ((static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80) {
      --cut;
    }
    text.replace(cut, std::string::npos, "...");
  }
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, '?');
  return '"' + text + '"';
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates, Suggest suggest) {
  constexpr std::size_t kComparedLength = 64;
  const std::string typed = lower_case(word.substr(0, kComparedLength));
  std::string_view nearest;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (const std::string_view candidate : candidates) {
    const std::string name = lower_case(candidate.substr(0, kComparedLength));
    std::size_t cost = 8 * edit_distance(typed, name);
    // A name that was shortened or lengthened ("pos", "shadow_map_size") is nearer than its letters say.
    if (std::min(typed.size(), name.size()) >= 3 &&
        (name.find(typed) != std::string::npos || typed.find(name) != std::string::npos)) {
      cost = std::min(cost, 8 + cost / 8);
    }
    if (cost < least) {
      least = cost;
      nearest = candidate;
    }
  }
  const bool far = suggest == Suggest::kOnlyIfNear && least > 8 * (typed.size() / 3);
  return candidates.empty() || far ? "" : "; did you mean \"" + std::string(nearest) + "\"?";
}

}  // namespace celrast

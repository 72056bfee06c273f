#include <algorithm>
#include <array>

#include "base/limits.h"
#include "celrast/error.h"
#include "scene/syntax/parse.h"
#include "scene/syntax/problems.h"

namespace celrast {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string_view line_of(std::string_view text, int number) {
  for (int line = 1; line < number; ++line) {
    const std::size_t end = text.find('\n');
    text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  }
  return text.substr(0, text.find('\n'));
}

/// The characters of a line from a few before `column` to a few after it.
std::string_view around(std::string_view line, int column) {
  constexpr int kReach = 4;
  std::size_t first = 0;
  std::size_t end = 0;
  for (int at = 0; end < line.size(); ++end) {
    if ((static_cast<unsigned char>(line[end]) & 0xC0U) == 0x80U) {
      continue;
    }
    if (++at <= column - kReach) {
      first = end;
    } else if (at > column + kReach) {
      break;
    }
  }
  return line.substr(first, end - first);
}

struct Cause {
  std::string_view sign;
  std::string_view hint;
};

constexpr std::string_view kCurly = "; replace the curly quotes with straight ones (\")";
constexpr std::string_view kSpace = "; replace the non-breaking space with a plain one";
constexpr std::string_view kMinus = "; replace the typographic minus sign or dash with a hyphen (-)";
constexpr std::string_view kFinite = "; a number must be finite, not NaN or Infinity";
constexpr std::string_view kHash = "; a colour needs quotes, as in \"#e0703a\", since # starts a comment";

constexpr std::array kCauses = {Cause{"\u201C", kCurly}, Cause{"\u201D", kCurly}, Cause{"\u201E", kCurly},
                                Cause{"\u2018", kCurly}, Cause{"\u2019", kCurly}, Cause{"\u00AB", kCurly},
                                Cause{"\u00A0", kSpace}, Cause{"\u202F", kSpace}, Cause{"\u2212", kMinus},
                                Cause{"\u2013", kMinus}, Cause{"NaN", kFinite},   Cause{"Infinity", kFinite},
                                Cause{"= #", kHash},     Cause{"=#", kHash}};

std::string_view likely_cause(std::string_view text, const Location& where, std::string_view message) {
  const auto holds = [](std::string_view whole, std::string_view part) {
    return whole.find(part) != std::string_view::npos;
  };
  if (text.starts_with("version https://git-lfs")) {
    return "; this is a Git LFS pointer, so run \"git lfs pull\"";
  }
  if (holds(message, "utf-8") || holds(message, "UTF-8")) {
    return "; save the file as UTF-8";
  }
  const std::string_view line = line_of(text, where.line);
  const std::string_view near = around(line, where.column);
  if (holds(near, "\\")) {
    return "; write / in paths, since \\ starts an escape";
  }
  if (has_decimal_comma(near)) {
    return kDecimalCommaHint;
  }
  if (holds(message, "syntax error") && (holds(near, "//") || holds(near, "/*"))) {
    return "; JSON has no comments";
  }
  if (holds(message, "unexpected '}'; expected string") || holds(message, "unexpected ']'; expected '['")) {
    return "; JSON allows no comma after the last item";
  }
  const auto* cause = std::ranges::find_if(kCauses, [&](const Cause& known) { return holds(line, known.sign); });
  return cause == kCauses.end() ? "" : cause->hint;
}

}  // namespace

bool has_decimal_comma(std::string_view text) {
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1])) {
      return true;
    }
  }
  return false;
}

void throw_syntax_error(std::string_view text, const Location& where, std::string_view message) {
  throw Error(located(where, message).append(likely_cause(text, where, message)));
}

void throw_too_deep(const Location& where) {
  throw Error(
      located(where, "tables and lists are nested deeper than the limit of " + std::to_string(limits::kNesting)));
}

}  // namespace celrast

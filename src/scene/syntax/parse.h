// Text to Values that know where they were written. The text is UTF-8 with LF line ends.
#pragma once

#include <string>
#include <string_view>

#include "base/value.h"

namespace celrast {

/// `origin` gives the source and the folder of every location. Both throw Error at the first fault of syntax.
Value parse_toml(std::string_view text, const Location& origin);
Value parse_json(std::string_view text, const Location& origin);

/// Throws Error for a fault of syntax, with the likely cause if it is one that word processors, spreadsheets or
/// habits from other languages bring about.
[[noreturn]] void throw_syntax_error(std::string_view text, const Location& where, std::string_view message);

[[noreturn]] void throw_too_deep(const Location& where);

/// Whether a comma stands between two digits.
bool has_decimal_comma(std::string_view text);

inline constexpr std::string_view kDecimalCommaHint = "; write a point for a decimal comma: 1.5, not 1,5";

}  // namespace celrast

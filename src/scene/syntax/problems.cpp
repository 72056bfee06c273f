#include "scene/syntax/problems.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <tuple>

#include "celrast/error.h"

namespace celrast {

std::string located(const Location& where, std::string_view message) {
  if (!where.source || (where.line == 0 && message.starts_with(*where.source + ":"))) {
    return std::string(message);
  }
  std::string text = *where.source;
  if (where.line > 0) {
    text.append(":").append(std::to_string(where.line)).append(":").append(std::to_string(where.column));
  }
  return text.append(": ").append(message);
}

std::string number_text(double number) {
  std::array<char, 64> digits{};
  char* const first = digits.data();
  char* const last = first + digits.size();
  const bool plain = number > -1e9 && number < 1e9 && (number >= 1e-6 || number <= -1e-6);
  return {first, plain ? std::to_chars(first, last, number, std::chars_format::fixed).ptr
                       : std::to_chars(first, last, number).ptr};
}

void Problems::error(const Location& where, std::string_view message) {
  std::string text = located(where, message);
  if (seen_.contains(text)) {
    return;
  }
  if (full()) {
    more_errors_ = true;
    return;
  }
  seen_.insert(text);
  errors_.push_back({where, std::move(text)});
}

void Problems::warn(const Location& where, std::string_view message) {
  std::string text = located(where, message);
  if (warnings_.size() < kListed && seen_.insert(text).second) {
    warnings_.push_back(std::move(text));
  }
}

void Problems::throw_errors() const {
  if (errors_.empty()) {
    return;
  }
  std::vector<Entry> sorted = errors_;
  std::ranges::stable_sort(sorted, {}, [](const Entry& entry) {
    const Location& where = entry.where;
    return std::tuple(where.line == 0, where.source ? std::string_view(*where.source) : "", where.line, where.column);
  });
  std::string lines;
  for (const Entry& entry : sorted) {
    lines.append(lines.empty() ? "" : "\n").append(entry.text);
  }
  if (more_errors_) {
    lines += "\nthere are more problems than these " + std::to_string(kListed);
  }
  throw Error(lines);
}

}  // namespace celrast

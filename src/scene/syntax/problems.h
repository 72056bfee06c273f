// What is wrong with a scene, gathered so that one run reports all of it.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"
#include "base/value.h"

namespace celrast {

/// "file:line:column: message", with as much of the place as is known.
std::string located(const Location& where, std::string_view message);

/// The shortest text that reads back as `number`.
std::string number_text(double number);

/// A message that is added twice is kept once.
class Problems {
 public:
  /// Says where a key belongs that was found in the wrong table.
  using KeyAdviser = std::string (*)(std::string_view key);

  Problems() = default;
  explicit Problems(KeyAdviser adviser) : adviser_(adviser) {}

  /// Words to follow "unknown key", or nothing.
  std::string advice_on(std::string_view key) const { return adviser_ == nullptr ? "" : adviser_(key); }

  void error(const Location& where, std::string_view message);
  void warn(const Location& where, std::string_view message);

  bool any_errors() const { return !errors_.empty(); }
  /// Whether further errors are no longer listed, so that no time need go into wording them.
  bool full() const { return errors_.size() >= kListed; }

  /// Throws Error with a line for each error, in the order of the lines they were found on.
  void throw_errors() const;

  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  static constexpr std::size_t kListed = 100;

  struct Entry {
    Location where;
    std::string text;
  };
  KeyAdviser adviser_ = nullptr;
  std::vector<Entry> errors_;
  std::vector<std::string> warnings_;
  std::set<std::string> seen_;
  bool more_errors_ = false;
};

}  // namespace celrast

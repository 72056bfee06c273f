// Users' text, made safe for each place it goes. Bytes that are not UTF-8 become U+FFFD where a format needs that.
#pragma once

#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace celrast {

/// For text or a double-quoted attribute, in HTML or XML.
std::string escape_markup(std::string_view text);

/// A relative path as a URL.
std::string escape_url(std::string_view path);

/// One word of a POSIX shell command, quoted only if it must be.
std::string shell_word(std::string_view text);

/// With its quotes.
std::string json_string(std::string_view text);

/// A JSON list of values that are JSON already.
std::string json_list(std::span<const std::string> values);

/// Builds a JSON object on one line, with its members in the order given.
class JsonObject {
 public:
  JsonObject& text(std::string_view key, std::string_view value) { return raw(key, json_string(value)); }
  JsonObject& texts(std::string_view key, std::span<const std::string> values);
  JsonObject& whole(std::string_view key, std::integral auto value) { return raw(key, std::to_string(value)); }
  JsonObject& real(std::string_view key, double value);
  JsonObject& flag(std::string_view key, bool value) { return raw(key, value ? "true" : "false"); }
  JsonObject& object(std::string_view key, const JsonObject& value) { return raw(key, value.str()); }
  /// `json` is JSON already.
  JsonObject& raw(std::string_view key, std::string_view json);

  std::string str() const { return '{' + members_ + '}'; }

 private:
  std::string members_;
};

}  // namespace celrast

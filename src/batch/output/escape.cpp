#include "batch/output/escape.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <vector>

namespace celrast {
namespace {

constexpr std::string_view kReplacement = "\xEF\xBF\xBD";

bool is_alphanumeric_or(char c, std::string_view others) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
         others.find(c) != std::string_view::npos;
}

/// UTF-8 without the two non-characters that XML forbids.
std::string valid_unicode(std::string_view bytes) {
  auto text = nlohmann::json::parse(json_string(bytes)).get<std::string>();
  for (const std::string_view forbidden : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (auto at = text.find(forbidden); at != std::string::npos; at = text.find(forbidden, at)) {
      text.replace(at, forbidden.size(), kReplacement);
    }
  }
  return text;
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const char c : valid_unicode(text)) {
    switch (c) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      case '\t':
      case '\n':
      case '\r':
        result += fmt::format("&#{};", int{c});
        break;
      default:
        result += static_cast<unsigned char>(c) < ' ' ? kReplacement : std::string_view(&c, 1);
    }
  }
  return result;
}

std::string escape_url(std::string_view path) {
  std::string result;
  for (const char c : path) {
    result += is_alphanumeric_or(c, "/-._~") ? std::string{c} : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return result;
}

std::string shell_word(std::string_view text) {
  if (!text.empty() && std::ranges::all_of(text, [](char c) { return is_alphanumeric_or(c, "/-._=,+:%@"); })) {
    return std::string(text);
  }
  std::string result = "'";
  for (const char c : text) {
    result += c == '\'' ? R"('\'')" : std::string{c};
  }
  return result + '\'';
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string json_list(std::span<const std::string> values) { return fmt::format("[{}]", fmt::join(values, ", ")); }

JsonObject& JsonObject::texts(std::string_view key, std::span<const std::string> values) {
  std::vector<std::string> quoted(values.size());
  std::ranges::transform(values, quoted.begin(), json_string);
  return raw(key, json_list(quoted));
}

JsonObject& JsonObject::real(std::string_view key, double value) {
  return raw(key, std::isfinite(value) ? fmt::format("{:.7g}", value) : "null");
}

JsonObject& JsonObject::raw(std::string_view key, std::string_view json) {
  members_ += fmt::format("{}{}: {}", members_.empty() ? "" : ", ", json_string(key), json);
  return *this;
}

}  // namespace celrast

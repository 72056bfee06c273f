#include "batch/plan/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace {

std::vector<std::string> split_values(const Setting& sweep) {
  std::vector<std::string> values(1);
  int depth = 0;
  char quote = 0;
  bool escaped = false;
  for (const char c : sweep.value) {
    if (quote != 0) {
      quote = c == quote && !escaped ? '\0' : quote;
      escaped = quote == '"' && c == '\\' && !escaped;
    } else if (c == ',' && depth == 0) {
      values.emplace_back();
      continue;
    } else if ((c == '"' || c == '\'') && (depth > 0 || trim(values.back()).empty())) {
      quote = c;  // Elsewhere it is part of plain text, as in "bob's.obj".
    } else {
      depth += (c == '[' || c == '{' ? 1 : 0) - (c == ']' || c == '}' ? 1 : 0);
    }
    values.back() += c;
  }
  if (depth != 0 || quote != 0) {
    throw Error(fmt::format("{}: a bracket or quote is not closed", sweep.source));
  }
  std::ranges::transform(values, values.begin(), [](const std::string& value) { return std::string(trim(value)); });
  if (std::ranges::count(values, "") > 0) {
    throw Error(fmt::format("{}: a value is empty", sweep.source));
  }
  return values;
}

/// The key's last word, with the list index that may follow it: "intensity", "position.0".
std::string short_key(std::string_view key) {
  const auto dot = key.rfind('.', key.find_last_not_of(".0123456789"));
  return std::string(dot == std::string_view::npos ? key : key.substr(dot + 1));
}

Sweep make_sweep(const Setting& whole, std::string_view shown_key) {
  Sweep sweep;
  std::set<std::string> taken;
  for (const std::string& value : split_values(whole)) {
    std::string part = fmt::format("{}={}", file_name_part(shown_key), file_name_part(value));
    if (!taken.insert(part).second) {
      part += fmt::format("~{}", sweep.steps.size());
    }
    sweep.steps.push_back({.setting = {whole.key, value, fmt::format("--sweep {}={}", whole.key, value)},
                           .label = fmt::format("{} = {}", shown_key, value),
                           .file_part = part});
  }
  return sweep;
}

}  // namespace

std::string file_name_part(std::string_view text) {
  constexpr std::size_t kMostBytes = 48;
  std::string part;
  bool gap = false;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (part.size() >= kMostBytes && (byte & 0xC0U) != 0x80) {
      break;
    }
    const bool kept = byte >= 0x80 || std::isalnum(byte) != 0 || c == '.' || c == '-' || c == '+';
    if (kept) {
      part += gap && !part.empty() ? std::string{'_', c} : std::string{c};
    }
    gap = !kept;
  }
  return part;
}

Setting parse_setting(std::string_view option, std::string_view text) {
  const auto equals = text.find('=');
  const std::string key(trim(text.substr(0, equals)));
  if (equals == std::string_view::npos || key.empty()) {
    throw Error(fmt::format("{} {}: expected KEY=VALUE, such as camera.fov=20", option, text));
  }
  return {key, std::string(text.substr(equals + 1)), fmt::format("{} {}", option, text)};
}

std::vector<Sweep> parse_sweeps(const std::vector<std::string>& texts) {
  std::vector<Setting> settings(texts.size());
  std::ranges::transform(texts, settings.begin(), [](const auto& text) { return parse_setting("--sweep", text); });
  std::vector<Sweep> sweeps;
  for (const Setting& setting : settings) {
    if (std::ranges::count(settings, setting.key, &Setting::key) > 1) {
      throw Error(fmt::format("--sweep: \"{}\" is swept twice", setting.key));
    }
    const std::string brief = short_key(setting.key);
    const bool clear = std::ranges::count(settings, brief, [](const Setting& s) { return short_key(s.key); }) == 1;
    sweeps.push_back(make_sweep(setting, clear ? brief : setting.key));
  }
  return sweeps;
}

}  // namespace celrast

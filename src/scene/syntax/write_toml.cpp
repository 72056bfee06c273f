#include "scene/syntax/write_toml.h"

#include <algorithm>

#include "scene/syntax/problems.h"

namespace celrast {
namespace {

bool is_table_value(const Value& value) { return std::holds_alternative<Value::Table>(value.data); }

std::string toml_key(const std::string& name) {
  constexpr std::string_view kBare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
  return !name.empty() && name.find_first_not_of(kBare) == std::string::npos ? name : toml_string(name);
}

std::string inline_toml(const Value& value) {
  std::string text;
  if (const auto* table = std::get_if<Value::Table>(&value.data)) {
    for (const Member& member : *table) {
      text += (text.empty() ? " " : ", ") + toml_key(member.key) + " = " + inline_toml(member.value);
    }
    return "{" + text + " }";
  }
  if (const auto* list = std::get_if<Value::List>(&value.data)) {
    for (const Value& item : *list) {
      text += (text.empty() ? "" : ", ") + inline_toml(item);
    }
    return "[" + text + "]";
  }
  if (const auto* number = std::get_if<double>(&value.data)) {
    return number_text(*number);
  }
  if (const auto* flag = std::get_if<bool>(&value.data)) {
    return *flag ? "true" : "false";
  }
  return toml_string(std::get<std::string>(value.data));
}

/// A table of tables, such as `styles`, gets a line for each.
std::string toml_section(const std::string& heading, const Value& table) {
  std::string text = "\n" + heading + "\n";
  for (const Member& member : std::get<Value::Table>(table.data)) {
    const auto* inner = std::get_if<Value::Table>(&member.value.data);
    if (inner == nullptr || inner->empty() || !std::ranges::all_of(*inner, is_table_value, &Member::value)) {
      text += toml_key(member.key) + " = " + inline_toml(member.value) + "\n";
      continue;
    }
    for (const Member& each : *inner) {
      text += toml_key(member.key) + "." + toml_key(each.key) + " = " + inline_toml(each.value) + "\n";
    }
  }
  return text;
}

}  // namespace

std::string toml_string(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string result = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x20 || byte == 0x7F) {
      result.append("\\u00").append({kDigits[byte / 16], kDigits[byte % 16]});
    } else {
      result.append(letter == '"' || letter == '\\' ? "\\" : "") += letter;
    }
  }
  return result + '"';
}

std::string write_toml(const Value& root) {
  std::string plain;
  std::string tables;
  std::string lists;
  for (const Member& member : std::get<Value::Table>(root.data)) {
    const auto* list = std::get_if<Value::List>(&member.value.data);
    if (is_table_value(member.value)) {
      tables += toml_section("[" + toml_key(member.key) + "]", member.value);
    } else if (list != nullptr && !list->empty() && std::ranges::all_of(*list, is_table_value)) {
      for (const Value& item : *list) {
        lists += toml_section("[[" + toml_key(member.key) + "]]", item);
      }
    } else {
      plain += toml_key(member.key) + " = " + inline_toml(member.value) + "\n";
    }
  }
  return plain + tables + lists;
}

}  // namespace celrast

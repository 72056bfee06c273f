#include <toml++/toml.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "celrast/error.h"
#include "scene/syntax/parse.h"
#include "scene/syntax/problems.h"

namespace celrast {
namespace {

Location place(const Location& origin, const toml::source_region& region) {
  return {origin.source, origin.folder, static_cast<int>(region.begin.line), static_cast<int>(region.begin.column)};
}

/// The index of the last character of the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  const std::string closing(text.substr(start, 3) == std::string(3, mark) ? 3 : 1, mark);
  std::size_t at = start + closing.size();
  while (at < text.size() && !text.substr(at).starts_with(closing)) {
    at += mark == '"' && text[at] == '\\' ? 2 : 1;
  }
  at += closing.size() - 1;
  while (closing.size() == 3 && at + 1 < text.size() && text[at + 1] == mark) {
    ++at;
  }
  return at;
}

/// toml++ limits brackets but not the dots of a key, and it recurses once for each.
void check_nesting(std::string_view text, Location where) {
  std::vector<int> outer{0};
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"' || letter == '\'') {
      at = end_of_string(text, at);
    } else if (letter == '#') {
      at = std::min(text.find('\n', at), text.size()) - 1;
    } else if (letter == '.') {
      ++depth;
    } else if (letter == '[' || letter == '{') {
      outer.push_back(++depth);
    } else if ((letter == ']' || letter == '}') && outer.size() > 1) {
      depth = outer.back() - 1;
      outer.pop_back();
    } else if (letter == ',' || letter == '\n') {
      depth = outer.back();
    }
    if (depth >= limits::kNesting) {
      where.line = 1 + static_cast<int>(std::ranges::count(text.substr(0, at), '\n'));
      where.column = 1;
      throw_too_deep(where);
    }
  }
}

Value convert(const toml::node& node, const Location& origin) {
  Value value{.location = place(origin, node.source())};
  if (const toml::table* table = node.as_table()) {
    // toml++ keeps keys in alphabetical order.
    std::multimap<toml::source_position, std::pair<const toml::key*, const toml::node*>> written;
    for (const auto& [key, child] : *table) {
      written.emplace(key.source().begin, std::pair(&key, &child));
    }
    auto& members = std::get<Value::Table>(value.data);
    members.reserve(written.size());
    for (const auto& [position, entry] : written) {
      const auto [key, child] = entry;
      members.push_back({std::string(key->str()), place(origin, key->source()), convert(*child, origin)});
    }
  } else if (const toml::array* array = node.as_array()) {
    auto& items = value.data.emplace<Value::List>();
    items.reserve(array->size());
    for (const toml::node& child : *array) {
      items.push_back(convert(child, origin));
    }
  } else if (const auto* text = node.as_string()) {
    value.data = text->get();
  } else if (const auto* whole = node.as_integer()) {
    value.data = static_cast<double>(whole->get());
  } else if (const auto* real = node.as_floating_point()) {
    value.data = real->get();
  } else if (const auto* flag = node.as_boolean()) {
    value.data = flag->get();
  } else {
    throw Error(located(value.location, "no key takes a date or a time of day; put text in quotes"));
  }
  return value;
}

}  // namespace

Value parse_toml(std::string_view text, const Location& origin) {
  check_nesting(text, origin);
  try {
    return convert(toml::parse(text), origin);
  } catch (const toml::parse_error& error) {
    std::string message(error.description());
    if (message.starts_with("Error ")) {
      message[0] = 'e';
    }
    throw_syntax_error(text, place(origin, error.source()), message);
  }
}

}  // namespace celrast

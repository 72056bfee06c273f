#include "scene/syntax/settings.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <span>
#include <vector>

#include "base/limits.h"
#include "celrast/error.h"
#include "scene/syntax/document.h"
#include "scene/syntax/parse.h"
#include "scene/syntax/problems.h"

namespace celrast {
namespace {

/// Splits at dots. A name that holds dots is written in double quotes, and an index may be written [0].
std::vector<std::string> split_path(std::string_view key, const Location& where) {
  std::vector<std::string> path(1);
  bool quoted = false;
  for (const char letter : key) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (!quoted && (letter == '.' || letter == '[')) {
      path.emplace_back();
    } else if (quoted || letter != ']') {
      path.back() += letter;
    }
  }
  if (quoted || std::ranges::any_of(path, &std::string::empty)) {
    throw Error(located(where, quote(key) + " is not a key; write names and indices with dots: lights.0.intensity"));
  }
  if (path.size() > limits::kNesting) {
    throw_too_deep(where);
  }
  return path;
}

void relocate(Value& value, const Location& where) {
  value.location = where;
  if (auto* list = std::get_if<Value::List>(&value.data)) {
    for (Value& item : *list) {
      relocate(item, where);
    }
  } else if (auto* table = std::get_if<Value::Table>(&value.data)) {
    for (Member& member : *table) {
      member.location = where;
      relocate(member.value, where);
    }
  }
}

Value parse_value(const std::string& text, const Location& where) {
  try {
    // In brackets, text with a # cannot pass for a value and a comment, and 1,5 shows as two values.
    Value parsed = parse_toml("value = [" + text + "]", where);
    auto& members = std::get<Value::Table>(parsed.data);
    auto& items = std::get<Value::List>(members.front().value.data);
    if (members.size() == 1 && items.size() == 1) {
      relocate(items.front(), where);
      return std::move(items.front());
    }
  } catch (const Error&) {
    // It is plain text.
  }
  return {text, where};
}

class Setter {
 public:
  Setter(std::span<const std::string> path, Value value)
      : path_(path), where_(value.location), value_(std::move(value)) {}

  /// Sets path_[depth] and what follows it in `parent`. New tables are attached last, when nothing can fail.
  void set(Value& parent, std::size_t depth) {
    if (depth == path_.size()) {
      parent = std::move(value_);
    } else if (auto* list = std::get_if<Value::List>(&parent.data)) {
      const std::size_t index = index_in(*list, depth);
      if (index < list->size()) {
        set((*list)[index], depth + 1);
      } else {
        list->push_back(made(depth + 1));
      }
    } else if (auto* table = std::get_if<Value::Table>(&parent.data)) {
      const auto member = std::ranges::find(*table, path_[depth], &Member::key);
      if (member == table->end()) {
        table->push_back({path_[depth], where_, made(depth + 1)});
      } else {
        set(member->value, depth + 1);
      }
    } else if (std::holds_alternative<bool>(parent.data)) {  // As in outline = true.
      parent = made(depth);
    } else {
      const auto* name = std::get_if<std::string>(&parent.data);
      const bool material = name != nullptr && (path_[depth - 1] == "material" || path_[depth - 1] == "style");
      fail(prefix(depth) + " is one value and has no " + quote(path_[depth]) +
           (material ? "; set materials." + *name + "." + path_[depth] : ""));
    }
  }

 private:
  /// What stands at the first `depth` names of the path, where the scene has nothing.
  Value made(std::size_t depth) {
    Value value{.location = where_};
    if (depth == 1 && path_[0] == "lights") {
      value = default_lights();
    } else if (depth == 1 && path_[0] == "objects") {
      value.data = Value::List();
    } else if (depth < path_.size() && path_[depth - 1] != "materials" && path_[depth - 1] != "expressions" &&
               parse_index(path_[depth])) {
      fail("the scene does not give " + prefix(depth) + ", so set the whole list: " + prefix(depth) + "=[...]");
    }
    set(value, depth);
    return value;
  }

  static std::optional<std::size_t> parse_index(const std::string& text) {
    std::size_t index = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, failure] = std::from_chars(text.data(), end, index);
    return stop == end && failure == std::errc() ? std::optional(index) : std::nullopt;
  }

  std::size_t index_in(const Value::List& list, std::size_t depth) const {
    const std::optional<std::size_t> index = parse_index(path_[depth]);
    if (!index) {
      fail(prefix(depth) + " is a list, so an index must follow it: " + prefix(depth) + ".0." + path_[depth]);
    }
    if (*index > list.size()) {
      fail("there is no " + prefix(depth + 1) + ": the list holds " + std::to_string(list.size()) +
           ", and indices start at 0");
    }
    return *index;
  }

  std::string prefix(std::size_t depth) const {
    std::string text = path_[0];
    for (std::size_t i = 1; i < depth; ++i) {
      text += "." + path_[i];
    }
    return text;
  }

  [[noreturn]] void fail(const std::string& message) const { throw Error(located(where_, message)); }

  std::span<const std::string> path_;
  Location where_;
  Value value_;
};

}  // namespace

void apply_setting(Value& root, const Setting& setting) {
  const Location where{
      std::make_shared<std::string>(setting.source.empty() ? setting.key + "=" + setting.value : setting.source)};
  const std::vector<std::string> path = split_path(setting.key, where);
  if (path[0] == "extends") {
    throw Error(located(where, "\"extends\" can only be given in a scene file"));
  }
  Setter(path, parse_value(setting.value, where)).set(root, 0);
}

}  // namespace celrast

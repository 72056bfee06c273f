#include "scene/auto/guesses.h"

#include <algorithm>
#include <charconv>

#include "base/text.h"

namespace celrast {
namespace {

/// A table's key or a list's item, or null. `Tree` is Value, const or not.
template <class Tree>
Tree* child_named(Tree& parent, const std::string& name) {
  if (auto* list = std::get_if<Value::List>(&parent.data)) {
    std::size_t index = list->size();
    std::from_chars(name.data(), name.data() + name.size(), index);
    return index < list->size() ? &(*list)[index] : nullptr;
  }
  auto* table = std::get_if<Value::Table>(&parent.data);
  if (table == nullptr) {
    return nullptr;
  }
  const auto member = std::ranges::find(*table, name, &Member::key);
  return member == table->end() ? nullptr : &member->value;
}

bool is_given_in(const Value& table, const KeyPath& path) {
  const Value* value = &table;
  for (const std::string& name : path) {
    const Value* child = child_named(*value, name);
    if (child == nullptr) {
      return !std::holds_alternative<Value::Table>(value->data);
    }
    value = child;
  }
  return true;
}

}  // namespace

KeyPath GuessedObject::key(std::initializer_list<std::string> names) const {
  KeyPath path{"objects", std::to_string(index)};
  path.insert(path.end(), names);
  return path;
}

const Value* Guesses::find(const KeyPath& path) const {
  const Value* value = &root_;
  for (auto name = path.begin(); value != nullptr && name != path.end(); ++name) {
    value = child_named(*value, *name);
  }
  return value;
}

bool Guesses::given(const KeyPath& path) const { return is_given_in(root_, path); }

bool Guesses::set(const KeyPath& path, Value value) {
  if (given(path)) {
    return false;
  }
  Value* place = &root_;
  for (const std::string& name : path) {
    if (child_named(*place, name) == nullptr) {
      place->set(name, {});
    }
    place = child_named(*place, name);
  }
  *place = std::move(value);
  return true;
}

bool Guesses::is_styled(const GuessedObject& object, const std::string& material, const KeyPath& key) const {
  const auto has_key = [&](const Value& style) {
    const auto* name = std::get_if<std::string>(&style.data);
    const Value* table = name != nullptr ? find({"materials", *name}) : &style;
    return table != nullptr && is_given_in(*table, key);
  };
  const auto matches = [&](const Member& style) {
    return matches_pattern(style.key, material) && has_key(style.value);
  };
  return (object.keys.style != nullptr && has_key(*object.keys.style)) ||
         (object.keys.styles != nullptr &&
          std::ranges::any_of(std::get<Value::Table>(object.keys.styles->data), matches));
}

bool Guesses::set_style(const GuessedObject& object, const std::string& material, const KeyPath& key, Value value) {
  KeyPath path = object.key({"styles", material});
  path.insert(path.end(), key.begin(), key.end());
  return !is_styled(object, material, key) && set(path, std::move(value));
}

void Guesses::say(const std::string& words) {
  if (std::ranges::find(said_, words) == said_.end()) {
    said_.push_back(words);
  }
}

std::string Guesses::summary() const {
  std::string line;
  for (const std::string& words : said_) {
    line.append(line.empty() ? "" : ", ").append(words);
  }
  return line.empty() ? "nothing to change" : line;
}

Value numbers_value(std::initializer_list<double> numbers) {
  Value::List list;
  for (const double number : numbers) {
    list.push_back(number_value(number));
  }
  return {std::move(list), {}};
}

}  // namespace celrast

#include "scene/auto/guesses.h"

#include <algorithm>
#include <charconv>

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

bool Guesses::given(const KeyPath& path) const {
  const Value* value = &root_;
  for (const std::string& name : path) {
    const Value* child = child_named(*value, name);
    if (child == nullptr) {
      return !std::holds_alternative<Value::Table>(value->data);
    }
    value = child;
  }
  return true;
}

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

#include "base/value.h"

#include <algorithm>

namespace celrast {

const Value* Value::find(std::string_view key) const {
  const auto* table = std::get_if<Table>(&data);
  if (table == nullptr) {
    return nullptr;
  }
  const auto found = std::ranges::find(*table, key, &Member::key);
  return found == table->end() ? nullptr : &found->value;
}

void Value::set(std::string_view key, Value value) {
  auto& table = std::get<Table>(data);
  const auto found = std::ranges::find(table, key, &Member::key);
  Member& member = found == table.end() ? table.emplace_back() : *found;
  member.key = key;
  member.location = value.location;
  member.value = std::move(value);
}

}  // namespace celrast

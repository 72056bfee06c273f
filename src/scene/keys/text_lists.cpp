#include "scene/keys/text_lists.h"

namespace celrast {

std::vector<Value> texts_in(Keys& keys, std::string_view name, const Value& value, const KeyType& type) {
  std::vector<Value> texts;
  const auto* list = std::get_if<Value::List>(&value.data);
  for (const Value& item : list == nullptr ? std::span(&value, 1) : std::span(*list)) {
    if (std::holds_alternative<std::string>(item.data)) {
      texts.push_back(item);
    } else {
      keys.refuse(name, item, type.words);
    }
  }
  return texts;
}

std::vector<Value> read_texts(Keys& keys, std::string_view name, const KeyType& type, std::string_view help) {
  const Value* value = keys.value<std::string, Value::List>(name, type, "", help);
  return value == nullptr ? std::vector<Value>() : texts_in(keys, name, *value, type);
}

}  // namespace celrast

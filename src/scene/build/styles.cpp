#include "scene/build/styles.h"

#include "scene/keys/key_group.h"
#include "scene/syntax/document.h"

namespace celrast {

std::string_view text_at(const Value& table, std::string_view key, std::string_view fallback) {
  const Value* value = table.find(key);
  const auto* text = value == nullptr ? nullptr : std::get_if<std::string>(&value->data);
  return text == nullptr ? fallback : *text;
}

void remove_key(Value& table, std::string_view key) {
  if (auto* members = std::get_if<Value::Table>(&table.data)) {
    std::erase_if(*members, [&](const Member& member) { return member.key == key; });
  }
}

void lay_over(Value& lower, const Value& upper) {
  if (upper.find("emission_map") != nullptr && upper.find("emission") == nullptr) {
    remove_key(lower, "emission");
  }
  const Value* outline = upper.find("outline");
  for (Member& member : std::get<Value::Table>(lower.data)) {
    if (member.key == "outline" && outline != nullptr && outline->find("width") != nullptr) {
      remove_key(member.value, "units");
    }
  }
  const bool restyles = upper.find("shading") != nullptr || upper.find("shader") != nullptr;
  if (restyles && lower.find("shader") != nullptr && text_at(lower, "shader", "") != text_at(upper, "shader", "")) {
    for (const std::string_view key : {"shader", "uniforms", "bind"}) {
      remove_key(lower, key);
    }
  }
  if (const std::string_view shading = text_at(upper, "shading", ""); !shading.empty()) {
    const std::optional<std::size_t> before = find_shading(text_at(lower, "shading", kDefaultShading));
    const std::optional<std::size_t> after = find_shading(shading);
    if (before && after && before != after) {
      std::erase_if(std::get<Value::Table>(lower.data), [&](const Member& member) {
        return shading_keys()[*before].has(member.key) && !shading_keys()[*after].has(member.key);
      });
    }
  }
  merge(lower, upper);
}

}  // namespace celrast

#include "base/text.h"
#include "celrast/error.h"
#include "scene/schema/declarations.h"
#include "scene/schema/schema.h"

namespace celrast {
namespace {

std::string takes(const KeyInfo& key) {
  std::string text;
  for (const std::string& option : key.options) {
    text += (text.empty() ? "`\"" : ", `\"") + option + "\"`";
  }
  if (key.only_options) {
    return text;
  }
  const std::string range = range_text(key.range);
  return text.append(text.empty() ? "" : ", ").append(key.type.words).append(range.empty() ? "" : ", " + range);
}

std::string markdown_table(const KeyGroup& group) {
  if (group.keys.empty()) {
    return "It has no keys of its own.\n";
  }
  std::string table = "| key | takes | default | meaning |\n| --- | --- | --- | --- |\n";
  for (const KeyInfo& key : group.keys) {
    const std::string fallback = key.fallback.empty() ? std::string(key.absent) : "`" + key.fallback + "`";
    table += "| `" + std::string(key.name) + "` | " + takes(key) + " | " + fallback + " | " + help_text(key) + " |\n";
  }
  return table;
}

}  // namespace

std::string key_reference(std::string_view name) {
  std::vector<std::string_view> names;
  for (const std::span<const KeyGroup> groups : {section_keys(), shading_keys()}) {
    for (const KeyGroup& group : groups) {
      if (group.name == name) {
        return markdown_table(group);
      }
      names.push_back(group.name);
    }
  }
  throw Error("no section or shading model is called " + quote(name) + did_you_mean(name, names));
}

}  // namespace celrast

// Changes to a scene from the command line or a program.
#pragma once

#include <string>

#include "base/value.h"

namespace celrast {

/// KEY=VALUE. The key is a dotted path; the value is TOML, or else plain text.
struct Setting {
  std::string key;
  std::string value;
  std::string source;  ///< For messages: the option as it was typed.
};

/// Sets the key at a dotted path, and makes the tables on the way. An index one past the end of a list adds an item.
/// Throws Error if the path leads nowhere, and leaves `root` as it was.
void apply_setting(Value& root, const Setting& setting);

}  // namespace celrast

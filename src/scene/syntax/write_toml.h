#pragma once

#include <string>
#include <string_view>

#include "base/value.h"

namespace celrast {

/// UTF-8 text in TOML's double quotes.
std::string toml_string(std::string_view text);

/// A scene's tree as a TOML file: its tables and lists of tables as sections, and what is deeper with dotted keys.
std::string write_toml(const Value& root);

}  // namespace celrast

// Keys that take one text or a list of them.
#pragma once

#include <vector>

#include "scene/keys/keys.h"

namespace celrast {

inline constexpr KeyType kNamesType{
    "a name or a list of names", R"({"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]})"};

/// The texts in a value that stands under the key `name`.
std::vector<Value> texts_in(Keys& keys, std::string_view name, const Value& value, const KeyType& type);

/// Declares and reads such a key. None if it is absent.
std::vector<Value> read_texts(Keys& keys, std::string_view name, const KeyType& type, std::string_view help);

}  // namespace celrast

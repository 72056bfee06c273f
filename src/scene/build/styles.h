// A style is a table of material keys that is laid over another.
#pragma once

#include <string_view>
#include "base/value.h"

namespace celrast {

/// The text under `key`, or `fallback` if there is none.
std::string_view text_at(const Value& table, std::string_view key, std::string_view fallback);

void remove_key(Value& table, std::string_view key);

/// As merge(), but first drops the keys of `lower` that belong with one that `upper` replaces: the emission colour with
/// its map, an outline's units with its width, and the keys of a shader or a shading model with that.
void lay_over(Value& lower, const Value& upper);

}  // namespace celrast

// Changes to a scene from the command line or a program.
#pragma once

#include <string_view>

#include "base/value.h"
#include "scene/load.h"

namespace celrast {

/// Sets the key at a dotted path, and makes the tables on the way. An index one past the end of a list adds an item.
/// Throws Error if the path leads nowhere, and leaves `root` as it was.
void apply_setting(Value& root, const Setting& setting);

}  // namespace celrast

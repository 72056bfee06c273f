// Messages that name a place in a glTF file.
#pragma once

#include <string>
#include <string_view>

#include "assets/model/model_data.h"

namespace celrast {

/// Throws Error about something in the file, such as "accessors[3]".
[[noreturn]] void fail(const Model& model, const std::string& where, const std::string& message);

/// Such as "accessors[3]".
std::string item(std::string_view list, std::size_t index);

}  // namespace celrast

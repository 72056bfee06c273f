#pragma once

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include "assets/model/model.h"
#include "base/text.h"

namespace celrast {

/// Whether the file says that one of these programs wrote it. The names are in lower case.
inline bool exported_by(const ModelInfo& info, std::initializer_list<std::string_view> names) {
  const std::string generator = lower_case(info.generator);
  return std::ranges::any_of(names, [&](std::string_view name) { return generator.find(name) != std::string::npos; });
}

}  // namespace celrast

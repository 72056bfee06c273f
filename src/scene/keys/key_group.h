// Lists the keys of a table by running the code that reads it, with no table to read from.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "scene/keys/keys.h"
#include "scene/keys/material_reader.h"

namespace celrast {

struct KeyGroup {
  std::string_view name;
  std::vector<KeyInfo> keys;

  bool has(std::string_view key) const;
};

KeyGroup record_keys(std::string_view name, const std::function<void(Keys&)>& read);
KeyGroup record_material_keys(std::string_view name, const std::function<void(MaterialReader&, Keys&)>& read);

/// The own keys of each of shading_models().
std::span<const KeyGroup> shading_keys();

}  // namespace celrast

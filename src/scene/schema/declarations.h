// The keys of the scene format, found by running the code that reads them.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "scene/keys/key_group.h"

namespace celrast {

/// A key's help as a sentence.
std::string help_text(const KeyInfo& key);

/// The tables of a scene: "scene" for the top level, "materials" for what all shading models share, and so on.
std::span<const KeyGroup> section_keys();

/// For a key in the wrong table: ` (it is a key of camera)`. Empty if no table has it.
std::string where_it_belongs(std::string_view key);

}  // namespace celrast

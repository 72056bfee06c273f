// What the declarations of the scene format's keys give besides a reader.
#pragma once

#include <string>
#include <string_view>

namespace celrast {

/// The scene format as a JSON Schema, ending in a newline.
std::string scene_schema();

/// A Markdown table of the keys of one of section_keys(), or of a shading model's own. Throws Error for any other name.
std::string key_reference(std::string_view name);

}  // namespace celrast

// A scene as it was written: a tree of values, whose keys are not yet checked.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "assets/model/model.h"
#include "base/value.h"

namespace celrast {

inline constexpr int kSceneVersion = 1;

struct Document {
  Value root;                                ///< A table, with whatever it extends merged in.
  std::vector<std::filesystem::path> files;  ///< The scene files that were read.
  /// Triangles that a program gave, by the name that stands in an object's `mesh`.
  std::map<std::string, std::shared_ptr<const Model>, std::less<>> meshes;
  /// The text of shaders that a program gave, by the name that stands in `shader` or an #include.
  std::map<std::string, std::string, std::less<>> shaders;
};

/// Whether the name ends in .toml or .json.
bool is_scene_file(const std::filesystem::path& file);

/// Reads a scene file, or makes the scene that shows a model or a shader. Throws Error.
Document read_document(const std::filesystem::path& file);

/// Reads TOML text. Throws Error.
Document parse_document(std::string_view toml, const Location& origin);

/// Lays `upper` over `lower`: tables merge key by key, and anything else is replaced. `true` switches a table on, so it
/// leaves one as it is.
void merge(Value& lower, Value upper);

/// What a scene with no `lights` has: the key light.
Value default_lights();

/// The file that a text value names.
std::filesystem::path path_of(const Value& text);

}  // namespace celrast

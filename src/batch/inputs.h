#pragma once

#include <filesystem>
#include <span>
#include <vector>

namespace celrast {

struct Input {
  std::filesystem::path file;
  /// What its pictures are named after: its path below the folder it was found in, without the extension.
  std::filesystem::path name;
};

/// The files under a folder, but for hidden ones and those behind a link to a folder. Throws Error.
std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder);

/// Each file, and for each folder the scene files under it, or its model files if it holds no scene. They are sorted
/// by name, so the order is the same on every machine. Throws Error for a folder that holds neither.
std::vector<Input> find_inputs(std::span<const std::filesystem::path> paths);

}  // namespace celrast

#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace celrast {

/// Paths are kept as text here, which takes a quarter of the memory, since a run may have a million.
struct Input {
  std::string file;
  /// What its pictures are named after: its path below the folder it was found in, without the extension.
  std::string name;
};

bool is_folder(const std::filesystem::path& path);

/// The files under a folder, but for hidden ones and those behind a link to a folder. Throws Error.
std::vector<std::string> files_under(const std::filesystem::path& folder);

/// Each file, and for each folder the scene files under it, or its model files if it holds no scene. They are sorted
/// by name, so the order is the same on every machine. Throws Error for a folder that holds neither.
/// `passed_over` gets sentences that name the models which the folders hold and the run leaves out.
std::vector<Input> find_inputs(std::span<const std::string> paths, std::vector<std::string>& passed_over);

}  // namespace celrast

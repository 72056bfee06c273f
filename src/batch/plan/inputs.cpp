#include "batch/plan/inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "batch/plan/atlas_file.h"
#include "batch/plan/passed_over.h"
#include "celrast/error.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

void add_folder(const fs::path& folder, std::vector<Input>& inputs, std::vector<std::string>& passed_over) {
  std::vector<std::string> files = files_under(folder);
  std::erase_if(files, [](const std::string& file) { return is_atlas_file(file) || file.ends_with(".schema.json"); });
  const std::vector<std::string> reasons = keep_drawn_files(files);
  if (files.empty()) {
    throw Error(fmt::format("{}: this folder holds no scene or model files{}", folder.string(),
                            reasons.empty() ? "" : " to draw; " + reasons[0]));
  }
  passed_over.insert(passed_over.end(), reasons.begin(), reasons.end());
  for (std::string& file : files) {
    std::string name = fs::path(file).lexically_relative(folder).replace_extension();
    inputs.push_back({std::move(file), std::move(name)});
  }
}

}  // namespace

bool is_folder(const fs::path& path) {
  std::error_code reported_on_use;
  return fs::is_directory(path, reported_on_use);
}

std::vector<std::string> files_under(const fs::path& folder) {
  std::vector<std::string> files;
  try {
    for (fs::recursive_directory_iterator entry(folder); entry != fs::recursive_directory_iterator(); ++entry) {
      std::error_code broken_link;
      if (entry->path().filename().native().starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (!entry->is_directory(broken_link)) {
        files.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw Error(fmt::format("{}: cannot list all of this folder: {}", folder.string(), error.code().message()));
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<Input> find_inputs(std::span<const std::string> paths, std::vector<std::string>& passed_over) {
  std::vector<Input> inputs;
  for (const std::string& path : paths) {
    if (is_folder(path)) {
      add_folder(path, inputs, passed_over);
    } else {
      inputs.push_back({path, fs::path(path).stem()});
    }
  }
  std::ranges::stable_sort(inputs, std::less(), &Input::name);
  const auto repeats = std::unique(inputs.begin(), inputs.end(), [](const Input& a, const Input& b) {
    return a.name == b.name && fs::path(a.file).lexically_normal() == fs::path(b.file).lexically_normal();
  });
  inputs.erase(repeats, inputs.end());
  return inputs;
}

}  // namespace celrast

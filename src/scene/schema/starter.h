#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "base/value.h"

namespace celrast {

/// A short commented TOML scene. With a model, it draws what the bare model file draws; the path is written as given,
/// so it must be relative to where the scene will be saved. Without one, it draws a built-in shape.
std::string starter_scene(const std::optional<std::filesystem::path>& model);

/// The scene of one model, `root`, as a file that names the model by that path. `summary` is for its heading.
std::string guessed_scene(Value root, const std::filesystem::path& model, std::string_view summary);

}  // namespace celrast

#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace celrast {

/// A short commented TOML scene. With a model, it draws what the bare model file draws; the path is written as given,
/// so it must be relative to where the scene will be saved. Without one, it draws a built-in shape.
std::string starter_scene(const std::optional<std::filesystem::path>& model);

}  // namespace celrast

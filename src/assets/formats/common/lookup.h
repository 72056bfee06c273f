#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "assets/model/model_data.h"

namespace celrast {

/// Finds a regular file that a model names, relative to one of `folders`. It tries the name as written; without quotes,
/// with backslashes as slashes, and percent-decoded; ignoring case; then its last part alone, in the folder or in a
/// "textures" folder in or beside it. The last two are guesses, and add a warning. An address is only ever a name.
std::optional<std::filesystem::path> find_file(Model& model, std::string_view written,
                                               std::span<const std::filesystem::path> folders);

/// Why find_file() gave nothing, to follow a colon.
std::string not_found(std::string_view what, std::string_view written);

/// With %20 and the like decoded.
std::string percent_decode(std::string_view text);

}  // namespace celrast

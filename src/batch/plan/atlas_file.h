// Tells the atlas beside a sprite sheet from a scene, since both end in .json.
#pragma once

#include <filesystem>
#include <string_view>

namespace celrast {

inline constexpr std::string_view kAtlasOpening = "{\"frames\": {\n";

/// Whether this is an atlas that celrast wrote, and so no scene, although its name ends in .json.
bool is_atlas_file(const std::filesystem::path& file);

}  // namespace celrast

// Chooses the reader for a model file.
#pragma once

#include <filesystem>

#include "assets/model/model_data.h"

namespace celrast {

/// Whether the name ends like a model file that celrast reads.
bool is_model_file(const std::filesystem::path& file);

/// Whether it ends like a file of a format that holds only clips.
bool is_clip_file(const std::filesystem::path& file);

/// Reads a file of any format. Throws Error.
Model load_model(const std::filesystem::path& file);

}  // namespace celrast

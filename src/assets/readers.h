// One reader for each format. Each fills a model whose info.files holds its file, and throws Error.
#pragma once

#include <filesystem>

#include "assets/model_data.h"

namespace celrast {

/// Reads a file of any format. Throws Error.
Model load_model(const std::filesystem::path& file);

}  // namespace celrast

// One reader for each format. Each fills a model whose info.files holds its file, and throws Error.
#pragma once

#include <filesystem>

#include "assets/model/model_data.h"

namespace celrast {

void read_obj(Model& model);
void read_gltf(Model& model);
void read_stl(Model& model);
void read_ply(Model& model);

/// Reads a file of any format.
Model load_model(const std::filesystem::path& file);

}  // namespace celrast

#pragma once

#include <filesystem>
#include <vector>

#include "assets/formats/obj/tinyobj.h"
#include "assets/model/model_data.h"

namespace celrast::obj {

/// The materials of an MTL file, with white where it gives no colour. A file that cannot be used is reported missing.
std::vector<tinyobj::material_t> read_library(Model& model, const std::filesystem::path& file);

}  // namespace celrast::obj

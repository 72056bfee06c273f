// The JSON beside a sheet, in the "hash" form of TexturePacker and Aseprite.
#pragma once

#include <filesystem>
#include <string>

#include "batch/run/loaded_job.h"

namespace celrast {

/// `picture` is the file name of the job's sheet.
std::string make_atlas(const LoadedJob& job, const std::filesystem::path& picture);

/// Whether this is an atlas that celrast wrote, and so no scene, although its name ends in .json.
bool is_atlas_file(const std::filesystem::path& file);

}  // namespace celrast

// The JSON beside a sheet, in the "hash" form of TexturePacker and Aseprite.
#pragma once

#include <filesystem>
#include <string>

#include "batch/run/loaded_job.h"

namespace celrast {

/// `picture` is the file name of the job's sheet.
std::string make_atlas(const LoadedJob& job, const std::filesystem::path& picture);

}  // namespace celrast

// The JSON beside a sheet, in the "hash" form of TexturePacker and Aseprite.
#pragma once

#include <string>

#include "batch/plan/destination.h"
#include "batch/run/loaded_job.h"

namespace celrast {

/// The atlas of one page of the job's sheet, which has been drawn and is `size` large.
std::string make_atlas(const LoadedJob& job, const Destination& destination, int page, Size size);

}  // namespace celrast

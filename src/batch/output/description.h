#pragma once

#include <string>

#include "batch/run/loaded_job.h"

namespace celrast {

/// Every option that a job's pictures depend on, as text for a stamp. Whatever changes pixels must be in it.
std::string describe_job(const LoadedJob& job);

}  // namespace celrast

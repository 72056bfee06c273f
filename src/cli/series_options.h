// The options that make many pictures of one scene, and gather them. Every reader throws Error for a bad value.
#pragma once

#include "batch/plan/series.h"
#include "cli/command.h"

namespace celrast::cli {

std::vector<Option> series_options();

/// From the scene options and the series options. With `animate`, several pictures that are not a sheet become the
/// frames of an animated one.
Series read_series(const Arguments& arguments, bool animate = false);

}  // namespace celrast::cli

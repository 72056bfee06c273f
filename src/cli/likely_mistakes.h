// Command lines that are valid, but probably do not say what their author meant.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "batch/plan/series.h"

namespace celrast::cli {

/// A sentence for each, which says what to give instead.
std::vector<std::string> likely_mistakes(std::span<const std::string> operands, const Series& series);

}  // namespace celrast::cli

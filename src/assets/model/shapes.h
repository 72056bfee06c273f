#pragma once

#include <string_view>

#include "assets/model/model_data.h"

namespace celrast {

/// One of shape_names(). `segments` is 0 for the shape's default. Throws Error.
Model make_shape(std::string_view name, int segments);

}  // namespace celrast

#pragma once

#include <span>
#include <string_view>

#include "assets/model/model_data.h"

namespace celrast {

/// The names of the built-in shapes.
std::span<const std::string_view> shape_names();

/// One of shape_names(). `segments` is 0 for the shape's default. Throws Error.
Model make_shape(std::string_view name, int segments);

}  // namespace celrast

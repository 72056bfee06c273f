#pragma once

#include <span>
#include <string>

#include "assets/model/model_data.h"

namespace celrast::obj {

/// Gives the model a material for each argument of `usemtl`, from the files that the `mtllib` lines name.
void read_materials(Model& model, std::span<const std::string> libraries, std::span<const std::string> names);

}  // namespace celrast::obj

// Biovision Hierarchy files: a skeleton and one clip of motion capture, with no mesh.
#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// Fills a model whose info.files holds its file. Throws Error.
void read_bvh(Model& model);

}  // namespace celrast

// glTF 2.0, GLB and VRM.
#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// Fills a model whose info.files holds its file. Throws Error.
void read_gltf(Model& model);

}  // namespace celrast

// FBX 7, binary and text.
#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// Fills a model whose info.files holds its file. Throws Error.
void read_fbx(Model& model);

}  // namespace celrast

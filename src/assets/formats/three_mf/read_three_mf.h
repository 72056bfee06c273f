// 3MF, the format of 3D printing, with what slicers add to it.
#pragma once

#include "assets/model/model_data.h"

namespace celrast {

/// Fills a model whose info.files holds its file. Throws Error.
void read_three_mf(Model& model);

}  // namespace celrast

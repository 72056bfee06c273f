#pragma once

#include <memory>
#include <string>

#include "assets/model/model.h"
#include "celrast/scene.h"

namespace celrast {

/// Checks a program's own triangles, and makes them a model. `name` is for messages. Throws Error.
std::shared_ptr<const Model> model_from(const MeshData& data, const std::string& name);

}  // namespace celrast

#pragma once

#include <nlohmann/json_fwd.hpp>

#include "assets/model/model_data.h"

namespace celrast::gltf {

/// Checks the type of everything that is read from the core format, and that each reference points at something.
/// tinygltf would pass over the one and trust the other. Indices written as 1.0 become 1. Throws Error.
void check_schema(const Model& model, nlohmann::json& root);

}  // namespace celrast::gltf

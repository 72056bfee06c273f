#pragma once

#include "assets/formats/gltf/container/spec.h"
#include "assets/model/model_data.h"

namespace celrast::gltf {

/// Reads the core format. Checks the type of everything that is read, and that each reference points at something, also
/// in the extensions that hold geometry or textures that are drawn. Throws Error.
spec::File read_schema(const Model& model, const Field& root);

}  // namespace celrast::gltf

// A glTF file, parsed and checked: every reference in the core format points at something.
#pragma once

#include <string>

#include "assets/formats/gltf/container/errors.h"
#include "assets/formats/gltf/container/spec.h"
#include "assets/model/model_data.h"

namespace celrast::gltf {

struct Document {
  Json json;
  spec::File gltf;
  std::string bytes;
  std::size_t binary_offset = 0;  ///< Of a GLB file's binary chunk in `bytes`.
  std::size_t binary_length = 0;
};

/// Reads the model's file. Throws Error.
Document read_document(Model& model);

}  // namespace celrast::gltf

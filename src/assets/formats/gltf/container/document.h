// A glTF file, parsed and checked: every reference in the core format points at something.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "assets/formats/gltf/container/errors.h"
#include "assets/formats/gltf/container/tinygltf.h"
#include "assets/model/model_data.h"

namespace celrast::gltf {

/// A primitive's indices stand among its attributes under this name, because tinygltf refuses indices that have no
/// buffer view, as Draco's have none.
inline constexpr const char* kIndices = "indices";

/// Where a buffer's or an image's bytes are.
struct Source {
  std::string uri;
  int view = -1;                ///< Of an image.
  std::size_t byte_length = 0;  ///< Of a buffer.
};

struct Document {
  tinygltf::Model gltf;  ///< Without its buffers and images.
  std::vector<Source> buffers;
  std::vector<Source> images;
  std::string bytes;
  std::size_t binary_offset = 0;  ///< Of a GLB file's binary chunk in `bytes`.
  std::size_t binary_length = 0;
};

/// Reads the model's file. Throws Error.
Document read_document(Model& model);

}  // namespace celrast::gltf

// glTF 2.0, GLB and VRM.
#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast::gltf {
struct Document;
}

namespace celrast {

/// Adds to a model what a format that is built on glTF keeps in extensions. `places` has the model's index for each of
/// the file's nodes.
using ExtensionReader = void (*)(Model& model, const gltf::Document& document, std::span<const std::size_t> places);

/// Fills a model whose info.files holds its file. Throws Error.
void read_gltf(Model& model, ExtensionReader read_extensions);

}  // namespace celrast

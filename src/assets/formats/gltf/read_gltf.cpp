#include "assets/formats/gltf/read_gltf.h"

#include <algorithm>

#include "assets/formats/gltf/clips.h"
#include "assets/formats/gltf/expressions.h"
#include "assets/formats/gltf/materials.h"
#include "assets/formats/gltf/meshes.h"
#include "assets/formats/gltf/mtoon.h"
#include "assets/formats/gltf/nodes.h"
#include "assets/formats/gltf/variants.h"

namespace celrast {

void read_gltf(Model& model, ExtensionReader read_extensions) {
  gltf::Document document = gltf::read_document(model);
  gltf::read_variants(model, document.gltf);
  const gltf::spec::File& file = document.gltf;
  model.info.format = "glTF";
  if (file.extensions.contains("VRMC_vrm")) {
    model.info.format = "VRM 1.0";
  } else if (file.extensions.contains("VRMC_vrm_animation")) {
    model.info.format = "VRMA";
  } else if (file.extensions.contains("VRM")) {
    model.info.format = "VRM 0.x";
    model.root = {{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}, {}};  // These face -Z, and all others +Z.
  }

  gltf::Buffers buffers(model, document);
  gltf::Accessors accessors(model, document, buffers);
  gltf::read_meshes(model, document, buffers, gltf::read_materials(model, document, buffers));
  const auto uses_default = [](const gltf::spec::Mesh& mesh) {
    return std::any_of(mesh.primitives.begin(), mesh.primitives.end(),
                       [](const gltf::spec::Primitive& primitive) { return primitive.material < 0; });
  };
  if (std::none_of(file.meshes.begin(), file.meshes.end(), uses_default)) {
    model.materials.pop_back();
  }
  const std::vector<std::size_t> places = gltf::read_nodes(model, file, accessors);
  gltf::read_clips(model, file, accessors, places);
  gltf::add_uv_animation_clip(model);
  gltf::read_expressions(model, file, places);
  read_extensions(model, document, places);
}

}  // namespace celrast

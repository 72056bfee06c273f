#pragma once

#include <map>
#include <vector>

#include "assets/formats/fbx/deformers.h"
#include "assets/formats/fbx/materials.h"

namespace celrast::fbx {

struct AddedMesh {
  std::optional<std::size_t> index;  ///< In Model::meshes; none for a geometry with no faces.
  Double3 origin;                    ///< Where in the geometry's space the mesh's origin lies.
  Deformers deformers;
};

/// Turns geometries into the model's meshes. Materials belong to nodes, so instances share a mesh only if they have the
/// same ones.
class Meshes {
 public:
  Meshes(Model& model, const Document& document, Materials& materials)
      : model_(model), document_(document), materials_(materials) {}

  /// Throws Error.
  const AddedMesh& add(const Object& geometry, const Object& node);

 private:
  AddedMesh read(const Object& geometry, const std::vector<const Object*>& materials);

  Model& model_;
  const Document& document_;
  Materials& materials_;
  std::map<std::pair<const Object*, std::vector<const Object*>>, AddedMesh> added_;
  // Of the whole model, for the limits.
  std::uint64_t points_ = 0;
  std::uint64_t triangles_ = 0;
  std::uint64_t deltas_ = 0;
};

}  // namespace celrast::fbx

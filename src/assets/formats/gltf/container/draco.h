// KHR_draco_mesh_compression.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "base/vector.h"

namespace draco {
class Mesh;
}

namespace celrast::gltf {

class DracoMesh {
 public:
  /// None if the data is damaged.
  static std::optional<DracoMesh> decode(std::string_view bytes);

  std::vector<std::uint32_t> indices() const;
  /// A missing fourth component is 1. None if there is no such attribute.
  std::optional<std::vector<Float4>> vectors(std::uint32_t id, bool normalized) const;

 private:
  std::shared_ptr<draco::Mesh> mesh_;
};

}  // namespace celrast::gltf

// Compiled alone, since Draco's headers are large.
#include "assets/formats/gltf/container/draco.h"

#include <draco/compression/decode.h>

#include <array>

namespace celrast::gltf {

std::optional<DracoMesh> DracoMesh::decode(std::string_view bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  DracoMesh result;
  result.mesh_ = std::make_shared<draco::Mesh>();
  try {
    if (!draco::Decoder().DecodeBufferToGeometry(&buffer, result.mesh_.get()).ok()) {
      return std::nullopt;
    }
  } catch (const std::length_error&) {
    return std::nullopt;
  }
  return result;
}

std::vector<std::uint32_t> DracoMesh::indices() const {
  std::vector<std::uint32_t> result;
  for (draco::FaceIndex face(0); face < mesh_->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh_->face(face)) {
      result.push_back(point.value());
    }
  }
  return result;
}

std::optional<std::vector<Float4>> DracoMesh::vectors(std::uint32_t id, bool normalized) const {
  const int number = mesh_->GetAttributeIdByUniqueId(id);
  if (number < 0) {
    return std::nullopt;
  }
  draco::PointAttribute& attribute = *mesh_->attribute(number);
  attribute.set_normalized(normalized);  // The accessor has the last word, and encoders often leave this out.
  const auto components = static_cast<std::int8_t>(std::min<int>(attribute.num_components(), 4));
  if (!attribute.is_mapping_identity() && attribute.indices_map_size() < mesh_->num_points()) {
    return std::nullopt;
  }
  std::vector<Float4> result;
  for (draco::PointIndex point(0); point < mesh_->num_points(); ++point) {
    std::array<float, 4> value{0, 0, 0, 1};
    const draco::AttributeValueIndex index = attribute.mapped_index(point);
    if (index.value() >= attribute.size() || !attribute.ConvertValue(index, components, value.data())) {
      return std::nullopt;
    }
    result.push_back({value[0], value[1], value[2], value[3]});
  }
  return result;
}

}  // namespace celrast::gltf

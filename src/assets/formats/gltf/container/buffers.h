#pragma once

#include <map>
#include <optional>

#include "assets/formats/gltf/container/document.h"

namespace celrast::gltf {

/// The bytes of a data: URI, or none if it is damaged.
std::optional<std::string> decode_data_uri(std::string_view uri);

/// A document's buffer views, read and decompressed on first use.
class Buffers {
 public:
  Buffers(Model& model, const Document& document) : model_(model), document_(document) {}

  /// Throws Error.
  std::string_view view(std::size_t index);

 private:
  std::string_view buffer(std::size_t index);
  std::string_view range(std::size_t view_index, std::size_t buffer_index, std::size_t offset, std::size_t length);

  Model& model_;
  const Document& document_;
  std::map<std::size_t, std::string> buffers_;
  std::map<std::size_t, std::string> decompressed_;
};

}  // namespace celrast::gltf

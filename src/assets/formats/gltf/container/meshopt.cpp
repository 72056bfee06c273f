#include "assets/formats/gltf/container/meshopt.h"

#include <meshoptimizer.h>

#include "base/limits.h"

namespace celrast::gltf {

std::optional<std::string> decode_meshopt(std::string_view packed, const Field& how) {
  const auto count = static_cast<std::size_t>(how["count"].integer());
  const auto stride = static_cast<std::size_t>(how["byteStride"].integer());
  const std::string mode = how["mode"].text();
  const std::string filter = how["filter"].text();
  const bool is_indices = mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0);
  const bool is_attributes = mode == "ATTRIBUTES" && stride % 4 == 0 && stride > 0 && stride <= 256;
  constexpr std::size_t kBestRatio = 64;  // Two bits for sixteen bytes that do not change.
  // meshoptimizer's decoders take their arguments on trust.
  if (!(is_attributes || (is_indices && (stride == 2 || stride == 4))) || count == 0 ||
      count * stride > std::min<std::size_t>(limits::kFileBytes, kBestRatio * packed.size())) {
    return std::nullopt;
  }
  std::string bytes(count * stride, '\0');
  const auto decode = is_attributes ? meshopt_decodeVertexBuffer
                      : mode == "INDICES"
                          ? static_cast<decltype(&meshopt_decodeVertexBuffer)>(meshopt_decodeIndexSequence)
                          : static_cast<decltype(&meshopt_decodeVertexBuffer)>(meshopt_decodeIndexBuffer);
  if (decode(bytes.data(), count, stride, reinterpret_cast<const unsigned char*>(packed.data()), packed.size()) != 0) {
    return std::nullopt;
  }
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
    meshopt_decodeFilterOct(bytes.data(), count, stride);
  } else if (filter == "QUATERNION" && stride == 8) {
    meshopt_decodeFilterQuat(bytes.data(), count, stride);
  } else if (filter == "EXPONENTIAL" && is_attributes) {
    meshopt_decodeFilterExp(bytes.data(), count, stride);
  } else if (!filter.empty() && filter != "NONE") {
    return std::nullopt;
  }
  return bytes;
}

}  // namespace celrast::gltf

#include "assets/formats/gltf/container/buffers.h"

#include <meshoptimizer.h>

#include <array>

#include "assets/formats/common/lookup.h"
#include "assets/formats/gltf/container/extension.h"
#include "assets/model/assemble.h"
#include "base/file_kind.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::gltf {
namespace {

/// EXT_meshopt_compression, and what KHR_meshopt_compression has in common with it. The decoders take their arguments
/// on trust.
std::optional<std::string> decompress(std::string_view packed, const Field& how) {
  const auto count = static_cast<std::size_t>(how["count"].integer());
  const auto stride = static_cast<std::size_t>(how["byteStride"].integer());
  const std::string mode = how["mode"].text();
  const std::string filter = how["filter"].text();
  const bool is_indices = mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0);
  const bool is_attributes = mode == "ATTRIBUTES" && stride % 4 == 0 && stride > 0 && stride <= 256;
  constexpr std::size_t kBestRatio = 64;  // Two bits for sixteen bytes that do not change.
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

}  // namespace

std::optional<std::string> decode_data_uri(const std::string& uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string::npos) {
    return std::nullopt;
  }
  std::string data = percent_decode(std::string_view(uri).substr(comma + 1));
  if (!std::string_view(uri).substr(0, comma).ends_with(";base64")) {
    return data;
  }
  // tinygltf knows only a few media types, and stops at a line break.
  std::erase_if(data, [](char letter) { return letter == '\n' || letter == '\r'; });
  std::vector<unsigned char> bytes;
  std::string type;
  if (!tinygltf::DecodeDataURI(&bytes, type, "data:application/octet-stream;base64," + data, 0, false)) {
    return std::nullopt;
  }
  return std::string(bytes.begin(), bytes.end());
}

std::string_view Buffers::buffer(std::size_t index) {
  const Source& source = document_.buffers[index];
  if (source.uri.empty()) {
    return std::string_view(document_.bytes).substr(document_.binary_offset, index == 0 ? document_.binary_length : 0);
  }
  const auto [known, is_new] = buffers_.try_emplace(index);
  if (is_new && source.uri.starts_with("data:")) {
    std::optional<std::string> bytes = decode_data_uri(source.uri);
    if (!bytes) {
      fail(model_, item("buffers", index), "has a damaged data URI");
    }
    known->second = std::move(*bytes);
  } else if (is_new) {
    const std::array folders{model_.info.files[0].parent_path()};
    const std::optional<std::filesystem::path> file = find_file(model_, source.uri, folders);
    if (!file) {
      throw Error(file_name(model_) + ": " + not_found("buffer", source.uri));
    }
    model_.info.files.push_back(*file);
    known->second = InputFile(*file).read(0, source.byte_length);
  }
  return known->second;
}

std::string_view Buffers::range(const std::string& where, std::size_t buffer_index, std::size_t offset,
                                std::size_t length) {
  const std::string_view bytes = buffer(buffer_index);
  const Source& source = document_.buffers[buffer_index];
  if (offset + length > source.byte_length) {
    fail(model_, where, "runs past the end of " + item("buffers", buffer_index));
  }
  if (offset + length > bytes.size()) {
    const std::string_view kind = recognize_foreign_file(bytes);
    const bool is_file = !source.uri.empty() && !source.uri.starts_with("data:");
    fail(model_, item("buffers", buffer_index) + (is_file ? " (" + quote(source.uri) + ")" : ""),
         kind.empty() ? "has " + std::to_string(bytes.size()) + " of its " + std::to_string(source.byte_length) +
                            " bytes; it is cut short"
                      : "is " + std::string(kind));
  }
  return bytes.substr(offset, length);
}

std::string_view Buffers::view(std::size_t index) {
  const tinygltf::BufferView& view = document_.gltf.bufferViews[index];
  const std::string where = item("bufferViews", index);
  // The newer extension has an encoding that the library may lack, so a plain copy, where there is one, comes first.
  const bool has_plain_copy =
      !document_.buffers[view.buffer].uri.empty() || (view.buffer == 0 && document_.binary_length > 0);
  const bool newer = !view.extensions.contains("EXT_meshopt_compression") && !has_plain_copy;
  const std::string extension = newer ? "KHR_meshopt_compression" : "EXT_meshopt_compression";
  const Field meshopt(view.extensions, extension);
  if (!meshopt) {
    return range(where, view.buffer, view.byteOffset, view.byteLength);
  }
  const auto [known, is_new] = decompressed_.try_emplace(index);
  if (is_new) {
    const std::string_view packed =
        range(where, meshopt["buffer"].integer(), std::max(meshopt["byteOffset"].integer(), 0),
              meshopt["byteLength"].integer());
    std::optional<std::string> bytes = decompress(packed, meshopt);
    if (!bytes && newer && (packed.starts_with('\xA1') || meshopt["filter"].text() == "COLOR")) {
      fail(model_, where,
           "uses version 1 of meshopt's vertex codec or its COLOR filter, which cannot be decoded; compress the file "
           "with EXT_meshopt_compression");
    }
    if (!bytes) {
      fail(model_, where, "has damaged " + extension + " data");
    }
    known->second = std::move(*bytes);
  }
  return known->second;
}

}  // namespace celrast::gltf

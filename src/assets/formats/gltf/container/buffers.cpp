#include "assets/formats/gltf/container/buffers.h"

#include <array>

#include "assets/formats/common/lookup.h"
#include "assets/formats/gltf/container/json.h"
#include "assets/formats/gltf/container/meshopt.h"
#include "assets/model/assemble.h"
#include "base/base64.h"
#include "base/file_kind.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::gltf {

std::optional<std::string> decode_data_uri(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string::npos) {
    return std::nullopt;
  }
  std::string data = percent_decode(uri.substr(comma + 1));
  if (!uri.substr(0, comma).ends_with(";base64")) {
    return data;
  }
  std::string bytes = decode_base64(data);
  return bytes.empty() ? std::nullopt : std::optional(std::move(bytes));
}

std::string_view Buffers::buffer(std::size_t index) {
  const spec::Buffer& source = document_.gltf.buffers[index];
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

std::string_view Buffers::range(std::size_t view_index, std::size_t buffer_index, std::size_t offset,
                                std::size_t length) {
  const std::string_view bytes = buffer(buffer_index);
  const spec::Buffer& source = document_.gltf.buffers[buffer_index];
  if (offset + length > source.byte_length) {
    fail(model_, item("bufferViews", view_index), "runs past the end of " + item("buffers", buffer_index));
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
  const spec::BufferView& view = document_.gltf.buffer_views[index];
  // The newer extension has an encoding that the library may lack, so a plain copy, where there is one, comes first.
  const bool has_plain_copy =
      !document_.gltf.buffers[view.buffer].uri.empty() || (view.buffer == 0 && document_.binary_length > 0);
  const bool newer = !view.extensions.contains("EXT_meshopt_compression") && !has_plain_copy;
  const char* const extension = newer ? "KHR_meshopt_compression" : "EXT_meshopt_compression";
  const Field meshopt = view.extensions[extension];
  if (!meshopt) {
    return range(index, view.buffer, view.byte_offset, view.byte_length);
  }
  const auto [known, is_new] = decompressed_.try_emplace(index);
  if (is_new) {
    const std::string where = item("bufferViews", index);
    const std::string_view packed =
        range(index, meshopt["buffer"].integer(), std::max(meshopt["byteOffset"].integer(), 0),
              meshopt["byteLength"].integer());
    std::optional<std::string> bytes = decode_meshopt(packed, meshopt);
    if (!bytes && newer && (packed.starts_with('\xA1') || meshopt["filter"].text() == "COLOR")) {
      fail(model_, where,
           "uses version 1 of meshopt's vertex codec or its COLOR filter, which cannot be decoded; compress the file "
           "with EXT_meshopt_compression");
    }
    if (!bytes) {
      fail(model_, where, "has damaged " + std::string(extension) + " data");
    }
    known->second = std::move(*bytes);
  }
  return known->second;
}

}  // namespace celrast::gltf

// Writes small glTF files.
#pragma once

#include <map>

#include "assets/models.h"

namespace celrast::test {

/// Starts as one node with one triangle, whose positions are accessor 0. JSON is given with ' for ".
class GltfFile {
 public:
  GltfFile() { floats({0, 0, 0, 1, 0, 0, 0, 1, 0}, 3); }

  /// Adds an item to a top-level list. Returns its number.
  std::string add(const std::string& list, const std::string& item) {
    lists_[list].push_back(item);
    return std::to_string(lists_[list].size() - 1);
  }

  std::string view(const std::string& bytes, const std::string& more = "") {
    const std::size_t offset = buffer_.size();
    buffer_.append(bytes).append((4 - bytes.size() % 4) % 4, '\0');
    return add("bufferViews", "{'buffer': 0, 'byteOffset': " + std::to_string(offset) +
                                  ", 'byteLength': " + std::to_string(bytes.size()) + more + "}");
  }

  template <class T>
  std::string accessor(const std::vector<T>& values, int type, std::size_t width, const std::string& more = "") {
    const std::string shape = width == 1 ? "SCALAR" : (width == 16 ? "MAT4" : "VEC" + std::to_string(width));
    return add("accessors", "{'bufferView': " + view(bytes_of(values)) + ", 'componentType': " + std::to_string(type) +
                                ", 'type': '" + shape + "', 'count': " + std::to_string(values.size() / width) + more +
                                "}");
  }
  std::string floats(const std::vector<float>& values, std::size_t width) { return accessor(values, 5126, width); }

  /// A texture of one embedded picture.
  std::string texture(const std::string& picture, const std::string& more = "") {
    return add("textures", "{'source': " + add("images", "{'bufferView': " + view(picture) + "}") + more + "}");
  }

  /// `buffer_keys` go into the buffer's entry.
  std::string json(const std::string& buffer_keys = "") const {
    std::string text = "{'asset': {'version': '2.0'}, 'buffers': [{'byteLength': " + std::to_string(buffer_.size()) +
                       buffer_keys + "}" + more_buffers + "], 'nodes': [" + nodes +
                       "], 'meshes': [{'primitives': [{'attributes': {" + attributes + "}" + primitive + "}]" + mesh +
                       "}]" + top;
    for (const auto& [name, items] : lists_) {
      text.append(", '").append(name).append("': [");
      for (const std::string& item : items) {
        text.append(item) += ',';
      }
      text.back() = ']';
    }
    std::replace(text.begin(), text.end(), '\'', '"');
    return text + "}";
  }

  std::string glb() const {
    const auto chunk = [](const std::string& type, std::string bytes) {
      bytes.append((4 - bytes.size() % 4) % 4, ' ');
      return bytes_of<std::uint32_t>({static_cast<std::uint32_t>(bytes.size())}) + type + bytes;
    };
    const std::string chunks = chunk("JSON", json()) + chunk({"BIN\0", 4}, buffer_);
    return "glTF" + bytes_of<std::uint32_t>({2, static_cast<std::uint32_t>(12 + chunks.size())}) + chunks;
  }

  Loaded load(const Pose& pose = {}) const { return load_text("a.glb", glb(), pose); }
  const std::string& buffer() const { return buffer_; }

  std::string nodes = "{'mesh': 0}";
  std::string attributes = "'POSITION': 0";
  // More keys, each after a comma.
  std::string primitive;
  std::string mesh;
  std::string top;
  std::string more_buffers;

 private:
  std::string buffer_;
  std::map<std::string, std::vector<std::string>> lists_;
};

}  // namespace celrast::test

// Scenes from text, and models small enough to reason about.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "celrast/error.h"
#include "scene/load.h"
#include "support/catch.h"
#include "support/folder.h"

namespace celrast::test {

/// A folder of files with a cache for them.
class Scenes : public TemporaryFolder {
 public:
  LoadedScene load_file(const std::filesystem::path& name, SceneRequest request = {}) {
    request.input = path() / name;
    return load_scene(request, cache_);
  }

  LoadedScene load(std::string_view toml, const SceneRequest& request = {}) {
    return load_file(write("scene.toml", toml), request);
  }

  /// The message that a file is refused with, without the folder's name.
  std::string refusal_of_file(const std::filesystem::path& name, const SceneRequest& request = {}) {
    try {
      load_file(name, request);
    } catch (const Error& error) {
      std::string message = error.what();
      const std::string folder = path().string() + "/";
      for (std::size_t at = message.find(folder); at != std::string::npos; at = message.find(folder)) {
        message.erase(at, folder.size());
      }
      return message;
    }
    return "accepted";
  }

  std::string refusal(std::string_view toml, const SceneRequest& request = {}) {
    return refusal_of_file(write("scene.toml", toml), request);
  }

  /// Two triangles side by side. The left one's material "red" is red; the right one's, "painted", has a texture.
  void write_two_triangles() const {
    write("paint.tga", one_pixel());
    write("two.mtl", "newmtl red\nKd 1 0 0\nnewmtl painted\nmap_Kd paint.tga\n");
    write("two.obj",
          "mtllib two.mtl\nv -1 0 0\nv 0 0 0\nv 0 1 0\nv 1 0 0\nvt 0 0\nvt 1 0\nvt 0 1\n"
          "usemtl red\nf 1/1 2/2 3/3\nusemtl painted\nf 2/1 4/2 3/3\n");
  }

  /// A triangle that the clip "slide" moves 4 along X in 2 seconds, with an unlit material, and the camera "side".
  void write_slider() const {
    const std::array<float, 17> numbers = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 4, 0, 0};
    write("slider.bin", {reinterpret_cast<const char*>(numbers.data()), sizeof numbers});
    write("slider.gltf", R"({
      "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0, 1]}],
      "extensionsUsed": ["KHR_materials_unlit"],
      "nodes": [{"mesh": 0, "name": "sail"}, {"camera": 0, "name": "side", "translation": [0, 0, 6]}],
      "cameras": [{"name": "side", "type": "perspective", "perspective": {"yfov": 1.5707963267948966, "znear": 0.5, "zfar": 20}}],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
      "materials": [{"name": "flat", "pbrMetallicRoughness": {"baseColorFactor": [0, 1, 0, 1]},
                     "extensions": {"KHR_materials_unlit": {}}}],
      "animations": [{"name": "slide", "samplers": [{"input": 1, "output": 2}],
                      "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
      "buffers": [{"uri": "slider.bin", "byteLength": 68}],
      "bufferViews": [{"buffer": 0, "byteLength": 68}],
      "accessors": [
        {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]},
        {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 2, "type": "SCALAR", "min": [0], "max": [2]},
        {"bufferView": 0, "byteOffset": 44, "componentType": 5126, "count": 2, "type": "VEC3"}]})");
  }

  /// A TGA file of one blue pixel.
  static std::string one_pixel() { return {"\0\0\2\0\0\0\0\0\0\0\0\0\1\0\1\0\x18\0\xFF\0\0", 21}; }

 private:
  AssetCache cache_;
};

/// A request with settings such as "image.width=64".
inline SceneRequest with(const std::vector<std::string>& settings) {
  SceneRequest request;
  for (const std::string& text : settings) {
    const std::size_t equals = text.find('=');
    request.settings.push_back({text.substr(0, equals), text.substr(equals + 1), "--set " + text});
  }
  return request;
}

inline bool near(const Double3& a, const Double3& b) { return length(a - b) < 1e-9; }

}  // namespace celrast::test

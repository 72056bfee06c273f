// What celrast uses of glTF's core format, under the names of its specification. An index is -1 if it is absent, and
// otherwise in range. Views of text and Fields point into the document's Json.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assets/formats/gltf/container/json.h"

namespace celrast::gltf::spec {

/// These three are OpenGL's numbers.
enum ComponentType : int { kByte = 5120, kUnsignedByte, kShort, kUnsignedShort, kUnsignedInt = 5125, kFloat };
enum Mode : int { kPoints, kLines, kLineLoop, kLineStrip, kTriangles, kTriangleStrip, kTriangleFan };
enum SamplerSetting : int {
  kNearest = 9728,
  kLinear,
  kNearestMipmapNearest = 9984,
  kLinearMipmapNearest,
  kNearestMipmapLinear,
  kLinearMipmapLinear,
  kRepeat = 10497,
  kClampToEdge = 33071,
  kMirroredRepeat = 33648,
};

struct Buffer {
  std::string_view uri;
  std::size_t byte_length = 0;
};

struct BufferView {
  int buffer = 0;
  std::size_t byte_offset = 0;
  std::size_t byte_length = 0;
  std::size_t byte_stride = 0;
  ExtensionTable extensions;
};

struct Accessor {
  /// Where elements are, and the type of their components.
  struct Storage {
    int view = -1;
    int byte_offset = 0;
    int component_type = 0;
  };
  struct Sparse {
    int count = 0;
    Storage indices;
    Storage values;
  };

  Storage storage;
  int components = 0;
  std::size_t count = 0;
  bool is_matrix = false;
  bool normalized = false;
  std::optional<Sparse> sparse;
};

/// Accessors by name.
using Attributes = std::map<std::string_view, int>;

struct Primitive {
  Attributes attributes;
  int indices = -1;
  int material = -1;
  int mode = kTriangles;
  std::vector<Attributes> targets;
  ExtensionTable extensions;
};

struct Mesh {
  std::string name;
  std::vector<Primitive> primitives;
  std::vector<double> weights;
  std::vector<std::string> target_names;  ///< Perhaps fewer than its morph targets, and perhaps empty ones.
};

struct Node {
  std::string name;
  std::vector<int> children;
  int mesh = -1;
  int skin = -1;
  int camera = -1;
  /// Each is empty or whole. With a matrix, the other three are empty.
  std::vector<double> matrix;
  std::vector<double> translation;
  std::vector<double> rotation;
  std::vector<double> scale;
  std::vector<double> weights;
  ExtensionTable extensions;
};

struct Scene {
  std::string name;
  std::vector<int> nodes;
};

struct Skin {
  std::vector<int> joints;
  int inverse_bind_matrices = -1;
};

struct Animation {
  struct Channel {
    int sampler = 0;  ///< Not checked.
    int node = -1;
    std::string_view path;  ///< Or the pointer of KHR_animation_pointer, which begins with a slash and needs no node.
  };
  struct Sampler {
    int input = 0;
    int output = 0;
    std::string_view interpolation;
  };

  std::string name;
  std::vector<Channel> channels;
  std::vector<Sampler> samplers;
};

struct Camera {
  std::string name;
  bool orthographic = false;
  double yfov = 0;
  double ymag = 0;
  double znear = 0;
  double zfar = 0;  ///< 0 if a perspective camera has none.
};

struct Image {
  std::string_view uri;
  int view = -1;
};

struct Sampler {
  int mag_filter = -1;
  int min_filter = -1;
  int wrap_s = kRepeat;
  int wrap_t = kRepeat;
};

struct Texture {
  int source = -1;  ///< That of EXT_texture_webp, if there is one.
  int sampler = -1;
};

struct Material {
  std::string name;
  std::string_view alpha_mode = "OPAQUE";
  double alpha_cutoff = 0.5;
  bool double_sided = false;
  std::array<double, 4> base_color_factor{1, 1, 1, 1};
  std::array<double, 3> emissive_factor{};
  double metallic_factor = 1;
  Field base_color_texture;
  Field metallic_roughness_texture;  ///< Not checked, since few materials need it.
  Field normal_texture;
  Field emissive_texture;
  ExtensionTable extensions;
};

struct File {
  std::vector<std::string_view> extensions_required;
  ExtensionTable extensions;
  int scene = -1;
  std::vector<Scene> scenes;
  std::vector<Buffer> buffers;
  std::vector<BufferView> buffer_views;
  std::vector<Accessor> accessors;
  std::vector<Mesh> meshes;
  std::vector<Node> nodes;
  std::vector<Skin> skins;
  std::vector<Animation> animations;
  std::vector<Camera> cameras;
  std::vector<Image> images;
  std::vector<Sampler> samplers;
  std::vector<Texture> textures;
  std::vector<Material> materials;
};

}  // namespace celrast::gltf::spec

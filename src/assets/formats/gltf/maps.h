#pragma once

#include "assets/formats/common/model_pictures.h"
#include "assets/formats/gltf/container/buffers.h"
#include "assets/formats/gltf/container/json.h"

namespace celrast::gltf {

/// A material's use of a texture.
struct TextureUse {
  TextureUse(int texture_index, int set, const Field& how) : texture(texture_index), uv_set(set), transform(how) {}

  /// From what glTF calls a textureInfo.
  static TextureUse of(const Field& info) {
    return {info["index"].integer(), info["texCoord"].integer(), info["extensions"]["KHR_texture_transform"]};
  }

  /// A transform may name another set.
  int final_uv_set() const { return transform["texCoord"] ? transform["texCoord"].integer() : uv_set; }

  int texture;  ///< -1 for none.
  int uv_set;
  Field transform;
};

/// KHR_texture_transform's offset, scale and rotation as a MapPlacement::transform, whose v runs the other way.
std::array<float, 6> uv_transform(const Field& transform);

/// Puts textures on the model's materials.
class Maps {
 public:
  Maps(Model& model, const Document& document, Buffers& buffers)
      : model_(model), document_(document), buffers_(buffers), pictures_(model) {}

  /// Sets or removes a map of the model's last material.
  void set(const std::string& key, const TextureUse& use);
  /// Asks for a map that the material can do without: if its picture is missing, that is only ever a warning.
  void set_optional(std::size_t material, const std::string& key, const TextureUse& use);
  /// Decodes the pictures. Returns, for each material, which TEXCOORD set its maps know as the second.
  std::vector<int> finish();

 private:
  struct OptionalMap {
    std::size_t material;
    std::string key;
    TextureUse use;
  };

  std::optional<ModelMap> map_of(const TextureUse& use);
  void decode_optional();
  std::shared_ptr<const Picture> picture(std::size_t image);

  Model& model_;
  const Document& document_;
  Buffers& buffers_;
  ModelPictures pictures_;
  std::map<std::size_t, std::shared_ptr<const Picture>> images_;
  std::vector<OptionalMap> optional_;
  std::map<std::size_t, int> second_uv_sets_;
};

}  // namespace celrast::gltf

// From texture objects to pictures, embedded or beside the model.
#pragma once

#include <map>
#include <optional>

#include "assets/formats/common/model_pictures.h"
#include "assets/formats/fbx/syntax/document.h"

namespace celrast::fbx {

struct TextureUse {
  ModelMap map;             ///< Its picture is null if it could not be found, and empty until decode().
  std::string_view uv_set;  ///< A name, or empty for the mesh's first.
};

class Textures {
 public:
  Textures(Model& model, const Document& document);

  /// `source` is a texture, or a stack or network of them, whose first picture is then taken. None if it has no
  /// picture, as a procedural texture has not. Throws Error.
  std::optional<TextureUse> read(const Object& source);

  /// Fills the pictures, and takes the maps of those that fail out of the model's materials.
  void decode() { pictures_.decode(); }

 private:
  const Object* first_with_file(const Object& source, int depth);
  std::shared_ptr<const Picture> picture_of(const Object& texture);

  Model& model_;
  const Document& document_;
  ModelPictures pictures_;
  /// By file name. Of the clips that share a file, only one holds its bytes.
  std::map<std::string_view, const Object*> embedded_;
  std::map<const Object*, std::shared_ptr<const Picture>> embedded_pictures_;
  std::map<const Object*, std::optional<const Object*>> searched_;  ///< Has no value while the search is under way.
};

}  // namespace celrast::fbx

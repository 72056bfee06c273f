// FBX's own Lambert and Phong materials, which Blender writes too, and the PBR materials of Maya and 3ds Max.
#pragma once

#include <map>
#include <vector>

#include "assets/formats/common/map_reader.h"
#include "assets/formats/fbx/textures.h"

namespace celrast::fbx {

class Materials {
 public:
  Materials(Model& model, const Document& document) : model_(model), textures_(model, document) {}

  /// The place of a material in the model, to which it is added the first time. Null stands for none.
  std::uint32_t add(const Object* source);

  /// The names of the uv sets that a material's maps use, two at most. An empty name is the mesh's first set.
  const std::vector<std::string_view>& uv_sets(std::uint32_t material) const { return pending_[material].uv_sets; }

  /// Decodes the pictures, and sets the keys that depend on what they hold.
  void finish();

  /// What a material says apart from its maps. Colours are linear.
  struct Values {
    Double3 color{1, 1, 1};
    double opacity = 1;
    Double3 emission;
    double emission_factor = 1;  ///< For a map, which takes the place of the colour.
  };

 private:
  struct Pending {
    std::optional<Values> values;
    std::vector<std::string_view> uv_sets;
    bool has_emission_map = false;
    bool has_bump_map = false;  ///< Whether its normal map was in a slot that may hold heights instead.
  };

  void add_maps(const Object& source);
  void set_keys(const Pending& pending, ModelMaterial& material, MapReader& reader);

  Model& model_;
  Textures textures_;
  std::map<const Object*, std::uint32_t> places_;
  std::vector<Pending> pending_;
};

}  // namespace celrast::fbx

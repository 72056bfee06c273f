// From 3MF's property groups and a slicer's filaments to the materials of a model.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <tuple>

#include "assets/formats/common/model_pictures.h"
#include "assets/formats/three_mf/model_part.h"

namespace celrast::three_mf {

/// How one triangle is coloured.
struct Surface {
  std::uint32_t material = 0;
  std::optional<std::array<Float4, 3>> colors;  ///< Of its corners, as a picker shows them.
  std::optional<std::array<Float4, 3>> uvs;
};

/// Adds each material to the model when it is first asked for.
class Surfaces {
 public:
  Surfaces(Model& model, Package& package, std::vector<Rgba> filaments)
      : model_(model), package_(package), pictures_(model), filaments_(std::move(filaments)) {}

  /// Filaments count from 1. 0 gives the plain material, and so does any number if the package has no filaments.
  std::uint32_t filament(std::uint32_t number);

  /// None, with a warning, for a property that the part does not have.
  std::optional<Surface> resolve(const ModelPart& part, const Object& object, const Property& property);

  /// Decodes the textures.
  void finish();

 private:
  /// A texture, and the colour that shows through it.
  using Decal = std::pair<const TextureResource*, Rgba>;

  std::uint32_t add_material(std::string name, std::optional<Rgba> color);
  std::optional<Surface> resolve_layers(const ModelPart& part, const PropertyGroup& group, const Property& property);
  Surface plain_colors(const std::array<Rgba, 3>& colors);
  std::optional<Surface> textured(const ModelPart& part, const PropertyGroup& group,
                                  const std::array<std::uint32_t, 3>& entries, const Rgba& beneath);

  Model& model_;
  Package& package_;
  ModelPictures pictures_;
  std::vector<Rgba> filaments_;
  std::map<std::uint32_t, std::uint32_t> filament_materials_;
  std::map<std::pair<const PropertyGroup*, std::uint32_t>, std::uint32_t> base_materials_;
  std::optional<std::uint32_t> vertex_color_material_;
  std::map<Decal, std::uint32_t> decal_materials_;
  std::map<std::string, std::shared_ptr<const Picture>> pictures_by_part_;
};

}  // namespace celrast::three_mf

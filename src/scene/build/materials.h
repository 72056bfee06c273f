// Which material each part of an object gets: the scene's, or the file's own under a style.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/keys/material_reader.h"
#include "scene/keys/object_keys.h"
#include "scene/keys/user_shaders.h"

namespace celrast {

/// Makes each distinct material once.
class Materials {
 public:
  /// `named` is the scene's `materials`, or null. `shading` restyles every material.
  Materials(const Value* named, const std::optional<std::string>& shading, const Frame& frame, UserShaders& shaders,
            Sources& sources, Problems& problems);

  /// The material for the parts of `model` that use its material `index`; null if it has problems that hide the rest.
  /// `colored` is whether the mesh has vertex colours.
  std::shared_ptr<const Material> of_part(const ObjectKeys& object, const PosedModel& model, std::size_t index,
                                          bool colored);

  /// Checks what an object says of materials, whether or not a part uses it. `model` is null if it did not load.
  void check_object(const ObjectKeys& object, const PosedModel* model);

  /// Checks the scene's materials that no object used.
  void check_unused();

 private:
  struct Named {
    const Member* member = nullptr;
    bool used = false;
  };

  /// The table that a name or an inline table stands for, or null.
  const Value* table_of(const Value& reference);
  /// The object's `styles` that match a material's name, laid over each other in order; none if none does.
  std::optional<Value> matching_styles(const ObjectKeys& object, std::string_view name);
  /// `matched` is what matching_styles() gave, or null.
  std::shared_ptr<const Material> of_scene(const Value& reference, const Value* style, const Value* matched = nullptr);
  void check_style_patterns(const ObjectKeys& object, const PosedModel& model, std::span<const std::string_view> names);
  std::string_view final_shading(const ModelMaterial& own, const Value* style) const;
  /// What `auto_style` lays under a file's material. `style` includes `matched`; each is a table, or null.
  Value automatic_style(const ModelMaterial& own, const Value* style, const Value* matched, bool colored) const;
  /// A key that the shading model lacks is dropped if one of `siblings` has it.
  std::shared_ptr<const Material> make(std::string_view name, const Value& table, const MaterialReader::ModelMaps& maps,
                                       std::span<const ModelMaterial> siblings,
                                       const std::optional<UvMotion>& uv_motion = {});
  bool excuse_or_explain(const Member& member, std::size_t model, std::span<const ModelMaterial> siblings);

  UserShaders& shaders_;
  Sources& sources_;
  Problems& problems_;
  ColorSpace space_;
  int shorter_side_;
  std::optional<std::size_t> shading_;
  std::vector<std::string_view> names_;
  std::unordered_map<std::string_view, Named> named_;
  std::unordered_map<std::string, std::shared_ptr<const Material>> made_;
};

}  // namespace celrast

// One table of material keys to a Material.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "scene/keys/keys.h"
#include "scene/keys/sources.h"
#include "shading/material.h"

namespace celrast {

inline constexpr std::string_view kDefaultShading = "anime";

/// In the order of Filter and of Wrap.
inline constexpr std::array<std::string_view, 3> kFilterNames = {"trilinear", "bilinear", "nearest"};
inline constexpr std::array<std::string_view, 3> kWrapNames = {"repeat", "clamp", "mirror"};

/// The names of shading_models().
std::span<const std::string_view> shading_names();

/// The index of a model in shading_models(), if the name is one's.
std::optional<std::size_t> find_shading(std::string_view name);

class MaterialReader final : public MaterialKeys {
 public:
  using ModelMaps = std::map<std::string, ModelMap>;

  /// `model_maps` are a model file's maps, for the keys that the table does not give.
  MaterialReader(Keys& keys, Sources& sources, ColorSpace space, const ModelMaps& model_maps)
      : keys_(keys), sources_(sources), space_(space), model_maps_(model_maps) {}

  /// The index of the shading model, or nothing for a wrong name.
  std::optional<std::size_t> read_shading();
  /// The keys that every model has. The shaders and the outline are left empty.
  Material read_common(std::size_t model);
  /// The table under `outline`, which read_outline() takes, or null for no outline.
  const Value* outline_table();
  Outline read_outline(Keys& keys);
  /// A model file's mask for its UV animation, which no key gives.
  Map uv_motion_mask();
  /// For Material::uv_sets, once all keys are read.
  int uv_sets() const { return uv_sets_; }
  /// Likewise for Material::nearest_maps.
  bool nearest_maps() const { return nearest_maps_; }

  float number(std::string_view name, double fallback, Range range, std::string_view help) override;
  int integer(std::string_view name, int fallback, Range range, std::string_view help) override;
  bool flag(std::string_view name, bool fallback, std::string_view help) override;
  int choice(std::string_view name, std::span<const std::string_view> options, std::string_view help) override;
  Float3 color(std::string_view name, Double3 fallback, std::string_view help) override;
  std::optional<Float3> optional_color(std::string_view name, std::string_view help) override;
  Map color_map(std::string_view name, std::string_view help) override;
  Map data_map(std::string_view name, std::string_view help) override;
  RampSource ramp(std::string_view name, std::string_view help) override;
  PictureChoice matcap(std::string_view name, std::span<const std::string_view> built_ins,
                       std::string_view help) override;
  PictureChoice cube_map(std::string_view name, std::span<const std::string_view> built_ins,
                         std::string_view help) override;
  float file_number(std::string_view name, float fallback) override;
  Map file_data_map(std::string_view name) override;
  ColorSpace color_space() const override { return space_; }

 private:
  bool decodes() const { return space_ == ColorSpace::kLinear; }
  void read_placement();
  /// `model_key` is the map's name in model_maps_. The wrap modes of `format` are not used.
  Map read_map(Keys& keys, std::string_view name, std::string_view model_key, TextureFormat format,
               std::string_view help);
  /// No picture if the model file has no such map.
  ModelMap model_map(std::string_view key) const;
  /// Gives a map the material's scale, offset, filter and wrap.
  Map place_map(ModelMap map, TextureFormat format);
  std::vector<RampStop> read_stops(std::string_view name, const Value& list);
  /// A built-in's index in `choice`, or else the picture that the text names.
  std::shared_ptr<const Picture> built_in_or_picture(std::string_view name, const Value& text,
                                                     std::span<const std::string_view> built_ins,
                                                     PictureChoice& choice);
  std::shared_ptr<const Texture> clamped(const std::shared_ptr<const Picture>& picture, Wrap wrap_u = Wrap::kClamp);

  Keys& keys_;
  Sources& sources_;
  ColorSpace space_;
  const ModelMaps& model_maps_;
  std::array<double, 2> scale_{1, 1};
  std::array<double, 2> offset_{0, 0};
  std::optional<Filter> filter_;  ///< Empty if the table leaves it to each map.
  std::optional<Wrap> wrap_;
  int uv_sets_ = 0;
  bool nearest_maps_ = false;
};

}  // namespace celrast

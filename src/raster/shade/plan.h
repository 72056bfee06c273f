// Everything about a frame that is settled before its first tile is drawn.
#pragma once

#include <optional>

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "raster/geometry/bins.h"
#include "raster/shadow/shadow_map.h"

namespace celrast {

/// Whether a pass is antialiased and blended. The others hold data, which would mean nothing if it were averaged.
inline bool is_averaged(Pass pass) { return pass == Pass::kColor || pass == Pass::kAlbedo || pass == Pass::kShadow; }
/// Whether a pass holds colours in the frame's colour space.
inline bool shows_colors(Pass pass) { return pass == Pass::kColor || pass == Pass::kAlbedo; }
inline bool shows_shadows(Pass pass) { return pass == Pass::kColor || pass == Pass::kShadow; }

/// Three passes are only the raw material of what src/compose makes of them. Here Pass::kAlbedo has the frame's lines,
/// Pass::kShadow is grey where there is shadow and clear where there is no surface, and Pass::kLines is not drawn.
struct FramePlan {
  FramePlan(const Frame& source, Pass shown, std::size_t shader_index, Image& output);

  void add_shadow_maps();
  FrameShadows shadows() const { return {frame, rig, camera.view, shadow_maps}; }

  const Frame& frame;
  Pass pass;
  std::size_t shader;  ///< Into Material::shaders.
  Image& image;
  int supersample;
  LightRig rig;

  BinnedView camera;
  /// At the picture's own size, with a tile for each of the camera's.
  std::optional<BinnedView> ink;
  std::vector<std::vector<ShadowMap>> shadow_maps;  ///< By light.
};

}  // namespace celrast

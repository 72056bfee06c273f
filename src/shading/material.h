#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shading/keys.h"

namespace celrast {

namespace compiler {
struct UserShader;
}

/// A shading model with its parameters, for one instruction set. See shading/kernel/shader.h.
class AnyShader {
 public:
  virtual ~AnyShader() = default;
};

/// One shader for each of supported_isas().
using Shaders = std::vector<std::shared_ptr<const AnyShader>>;

enum class AlphaMode { kOpaque, kMask, kBlend };

struct Outline {
  enum class Units { kPixels, kWorld, kHeight };  ///< kHeight: a share of the picture's height.
  float width = 2;
  Units units = Units::kPixels;
  float min_width = 0;  ///< In pixels of the finished picture, before the width map.
  Float3 color;
  Map width_map;           ///< Its green multiplies the width.
  float lighting_mix = 0;  ///< How far the shaded surface multiplies the colour.
  bool open_edges = true;  ///< Whether the rim of an open surface is outlined too.
};

/// What every model has. Colours are in the working space.
struct Material {
  std::string name;          ///< As the scene or the model file calls it. It may be empty.
  std::string_view shading;  ///< The name of its built-in model.
  Shaders shaders;
  std::shared_ptr<const compiler::UserShader> user_shader;  ///< If there is one, it stands in for `shaders`.
  bool discards = false;                                    ///< What that shader does.
  bool reads_tangents = false;
  Float3 color{1, 1, 1};
  float opacity = 1;
  Map texture;
  bool vertex_colors = true;
  Map normal_map;
  float normal_strength = 1;
  Float3 emission;  ///< Multiplies emission_map, if there is one.
  Map emission_map;
  std::optional<UvMotion> uv_motion;
  Map uv_motion_mask;
  int uv_sets = 0;            ///< How many of the mesh's two any of its maps needs, those of its shaders included.
  bool nearest_maps = false;  ///< Whether any of those has a nearest filter.
  AlphaMode alpha_mode = AlphaMode::kOpaque;
  float alpha_cutoff = 0.5F;
  bool smooth_alpha = false;  ///< Whether a mask covers a share of a pixel's samples, and not all or none.
  bool depth_write = false;   ///< Whether, if blended, it hides the surfaces of higher queues that are behind it.
  int render_queue = 0;       ///< Among blended surfaces a higher one goes on top, whatever the depth.
  bool double_sided = false;
  bool receive_shadows = true;
  /// If false, no draw of this material on the same object shadows it, and light passes N·L = 0.
  bool self_shadows = true;
  /// Patterns for the names of the object's materials that it shows through, and how strongly.
  std::vector<std::string> show_through;
  float show_through_opacity = 1;
  std::optional<Outline> outline;
};

}  // namespace celrast

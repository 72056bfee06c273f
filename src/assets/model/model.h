// What every model format is read into.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "assets/mesh/mesh.h"
#include "assets/texture/texture.h"
#include "base/value.h"

namespace celrast {

/// A map as a model file gives it.
struct ModelMap {
  std::shared_ptr<const Picture> picture;
  Wrap wrap_u = Wrap::kRepeat;
  Wrap wrap_v = Wrap::kRepeat;
  MapPlacement placement;
};

inline constexpr const char* kUvMotionMask = "uv_motion_mask";

/// A file's material in the words of a scene file, so that a style is simply laid over it.
struct ModelMaterial {
  std::string name;
  Value keys;                            ///< A table of material keys. Colours are as a picker shows them.
  std::map<std::string, ModelMap> maps;  ///< By key: "texture", "normal_map", "outline.width_map" and so on.
  std::optional<UvMotion> uv_motion;     ///< In a pose. Its mask, if it has one, is the map kUvMotionMask.
};

struct ModelCamera {
  std::string name;
  Affine to_model;  ///< It looks along its -Z, with +Y up.
  bool orthographic = false;
  double fov = 0;  ///< Vertical, in degrees.
  double ortho_height = 0;
  double near = 0;
  std::optional<double> far;
};

struct ClipInfo {
  std::string name;
  double duration = 0;

  /// Whether it is at most one frame long. Exporters often add such a clip for the bind pose.
  bool is_pose() const { return duration <= 0.05; }
};

/// Defined in model_data.h.
struct Model;

/// What `celrast info` shows, and what a scene needs to know.
struct ModelInfo {
  struct Node {
    std::string name;
    int depth = 0;
    std::size_t triangles = 0;
  };
  std::string format;
  std::string generator;  ///< What the file says of the program that wrote it, if anything.
  std::size_t vertices = 0;
  std::size_t triangles = 0;
  std::vector<Node> nodes;  ///< Depth first.
  std::vector<std::string> materials;
  std::vector<ClipInfo> animations;
  std::vector<std::string> expressions;
  std::vector<std::string> cameras;
  std::vector<std::string> scenes;
  std::vector<std::string> variants;
  bool animates_alpha = false;  ///< Whether a clip or an expression changes a material's `color`.
  /// Each humanoid bone that was found, and the name of its node. Empty if the model is no humanoid.
  std::vector<std::pair<std::string, std::string>> humanoid;
  std::vector<std::filesystem::path> files;  ///< The model and everything read for it.
  std::vector<std::string> warnings;         ///< Guesses that were made.
  std::vector<std::string> missing;          ///< Warnings of files that could not be used; errors when strict.
};

const ModelInfo& model_info(const Model& model);

}  // namespace celrast

// The steps of loading a scene that make it a sprite: its ground, its pivot, a fixed scale, and pixel art's grid.
#pragma once

#include "scene/camera/camera.h"
#include "scene/keys/lights.h"
#include "scene/keys/sections.h"
#include "scene/loaded_scene.h"

namespace celrast {

/// Its functions are called in order, each once. For a scene that uses none of this they do nothing.
class SpriteSetup {
 public:
  /// Reads `ground` and `pixel_art`. The scene has its size, which pixel art may change; the camera may change too.
  SpriteSetup(const Sections& sections, const SceneRequest& request, const Location& where, Sources& sources,
              Problems& problems, LoadedScene& scene, CameraKeys& camera);

  /// What framing must know. Every object must be posed.
  FramingRules framing(std::span<const SceneObject> objects, std::span<const SceneLight> lights);

  /// Once the scene has its camera and draws.
  void finish(std::span<const SceneObject> objects);

 private:
  void read_pixel_art_table(const Sections& sections);
  void add_ground();
  void snap_camera();
  void snap_roots(std::span<const SceneObject> objects);
  void mark(std::span<const SceneObject> objects);
  void warn_if_cut_off(std::span<const SceneObject> objects);

  const SceneRequest& request_;
  Location where_;
  Sources& sources_;
  Problems& problems_;
  LoadedScene& scene_;
  std::optional<GroundKeys> ground_;
  bool fixed_scale_;
  bool keeps_to_grid_ = false;  ///< Whether the ground point is on one corner of the pixel grid in every picture.
  Double3 ground_point_;
};

}  // namespace celrast

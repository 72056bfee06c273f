// Everything that the rasterizer needs for one picture, with every default and every file resolved.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "assets/mesh/mesh.h"
#include "shading/light.h"
#include "shading/material.h"

namespace celrast {

class Diagnostics;

struct Camera {
  Double3 position;
  Double3 right{1, 0, 0};  ///< The three axes are orthonormal.
  Double3 up{0, 1, 0};
  Double3 forward{0, 0, -1};
  bool orthographic = false;
  double half_height = 1;  ///< tan(fov / 2), or half of ortho_height.
  double near = 0.1;       ///< Above 0 unless orthographic.
  double far = 100;
};

/// One part of a mesh, placed in the world.
struct Draw {
  std::shared_ptr<const Mesh> mesh;  ///< With tangents, if the material has a normal map and the mesh has uvs.
  std::uint32_t part = 0;
  Affine to_world;
  std::shared_ptr<const Material> material;  ///< Ink draws a border where this pointer changes.
  std::uint32_t object = 0;                  ///< The index in the scene's objects.
  bool cast_shadows = true;
  bool receive_shadows = true;
  bool veil = false;  ///< Whether materials with `show_through` show through it, as eyes do through hair.
  /// In the world: the axes of its figure's head, or else of its object, for a face shadow map.
  Float3 head_left{1, 0, 0};
  Float3 head_forward{0, 0, 1};
  bool visible = true;  ///< If not, it only casts shadows.
};

/// A box that holds the draw.
Box world_bounds(const Draw& draw);

/// Lines found in the picture itself.
struct Ink {
  float width = 2;  ///< Pixels.
  Float3 color;     ///< In the working space.
  float opacity = 1;
  bool silhouettes = true;
  bool creases = true;
  float crease_angle = 40;  ///< Degrees.
  bool material_borders = true;
  bool intersections = true;
};

struct Frame {
  int width = 1280;
  int height = 720;
  int samples = 4;
  int supersample = 1;
  ColorSpace color_space = ColorSpace::kLinear;
  Float3 background;  ///< In the working space, not premultiplied.
  float background_alpha = 1;
  Camera camera;
  Environment environment;
  std::vector<Light> lights;
  std::vector<Draw> draws;
  std::optional<Ink> ink;
  std::vector<std::shared_ptr<const compiler::UserShader>> effects;
  double time = 0;                           ///< In seconds, for users' shaders.
  double number = 0;                         ///< Its place in an animation, for the same.
  std::shared_ptr<Diagnostics> diagnostics;  ///< Told what drawing finds out, if anyone is listening.
};

}  // namespace celrast

#pragma once

#include <optional>
#include <span>
#include <string>

#include "raster/frame/frame.h"
#include "scene/build/objects.h"
#include "scene/build/shot.h"
#include "scene/camera/framing.h"
#include "scene/camera/subject.h"
#include "scene/keys/keys.h"

namespace celrast {

inline constexpr double kDefaultAzimuth = 30;
inline constexpr double kDefaultElevation = 20;

/// `[camera]`. What is empty is taken from the model's camera, or fitted.
struct CameraKeys {
  std::optional<Double3> position;
  std::optional<Double3> target;
  double azimuth = 0;
  double elevation = 0;
  Double3 up;
  std::optional<double> fov;
  std::optional<bool> orthographic;
  std::optional<double> ortho_height;
  std::optional<double> pixels_per_unit;  ///< Becomes `ortho_height` once the picture's size is known.
  std::optional<double> near;
  std::optional<double> far;
  std::optional<std::string> from_model;  ///< A name or an index.
  Location from_model_location;
  const Value* frame = nullptr;    ///< A text, or null.
  std::optional<Subject> subject;  ///< What `frame` names, once the objects are known.
  FramingRules rules;
};

CameraKeys read_camera(Keys& keys);

/// Finds the model's camera that `from_model` names, in world space. Records a problem if there is none.
std::optional<ModelCamera> find_model_camera(const CameraKeys& keys, std::span<const SceneObject> objects,
                                             Problems& problems);

/// The camera for one picture of `frame`, which has its size, ink and draws. Every object must be posed.
Camera place_camera(CameraKeys keys, const std::optional<ModelCamera>& model_camera,
                    std::span<const SceneObject> objects, const Frame& frame, const Shot& shot);

/// Makes a placed camera's depths cover draws that have moved a little since.
void refit_depths(const CameraKeys& keys, const Frame& frame, Camera& camera);

}  // namespace celrast

#include "scene/camera/camera.h"

#include <algorithm>
#include <cmath>

#include "assets/animation/skeleton/rotation_matrix.h"
#include "base/limits.h"
#include "base/text.h"
#include "scene/camera/framing.h"

namespace celrast {
namespace {

constexpr double kDefaultFov = 35;
/// A wider lens, close to a face, swells the nose and hides the ears.
constexpr double kPortraitFov = 18;
constexpr Range kFovRange{0.001, 179};
constexpr Range kPositive{.low = 0, .above_low = true};

bool too_close(const Double3& a, const Double3& b) { return length(a - b) < 1 / limits::kMagnitude; }

void check_camera(Keys& keys, const CameraKeys& camera) {
  if (camera.position && camera.target && too_close(*camera.position, *camera.target)) {
    keys.error("target", R"(the camera's "position" and "target" are the same point, so it looks nowhere)");
  }
  if (camera.pixels_per_unit && (camera.ortho_height || !camera.orthographic.value_or(false))) {
    keys.error("pixels_per_unit", camera.ortho_height
                                      ? R"("pixels_per_unit" and "ortho_height" both give the scale; keep one)"
                                      : R"("pixels_per_unit" needs the "orthographic" projection)");
  }
  if (camera.near && camera.far && *camera.near >= *camera.far) {
    keys.error("far", R"("far" must be above "near", which is )" + number_text(*camera.near));
  }
  if (camera.from_model) {
    for (const std::string_view name : {"position", "target", "azimuth", "elevation", "up"}) {
      keys.ignore(name, R"(with "from_model")");
    }
  } else if (camera.position) {
    keys.ignore("azimuth", R"(on a camera with a "position")");
    keys.ignore("elevation", R"(on a camera with a "position")");
  }
  if (!camera.orthographic.value_or(false)) {
    for (const auto& [name, depth] : {std::pair("near", camera.near), std::pair("far", camera.far)}) {
      if (depth && *depth < 1 / limits::kMagnitude) {
        keys.error(name, quote(name) + " must be above 0 for a perspective camera");
      }
    }
    if (!camera.from_model) {
      keys.ignore("ortho_height", R"(unless "projection" is "orthographic")");
    }
  }
}

/// `level_right` is the right-hand side for a view along `up`, which has none of its own.
void set_axes(Camera& camera, const Double3& forward, const Double3& up, const Double3& level_right) {
  camera.forward = forward;
  for (const Double3& side : {cross(forward, up), level_right, Double3{0, 0, -1}}) {
    const Double3 square = side - forward * dot(side, forward);
    if (length(square) > 1e-9) {
      camera.right = normalize(square);
      break;
    }
  }
  camera.up = cross(camera.right, forward);
}

/// Fills the keys that the scene leaves out, and replaces those that say where the camera is.
void adopt(CameraKeys& keys, const ModelCamera& model_camera, std::span<const SceneObject> objects) {
  const Affine& place = model_camera.to_model;
  const Double3 forward = -place.z;
  keys.position = place.origin;
  // A turntable goes round the point of the line of sight that is level with the objects' centre.
  const double distance = dot(center_of(objects) - place.origin, forward);
  keys.target = place.origin + forward * (distance > 0 ? distance : 1);
  const bool same_projection = keys.orthographic.value_or(model_camera.orthographic) == model_camera.orthographic;
  keys.orthographic = keys.orthographic.value_or(model_camera.orthographic);
  if (!same_projection) {
    return;
  }
  if (!model_camera.orthographic && !keys.fov) {
    keys.fov = std::clamp(model_camera.fov, kFovRange.low, kFovRange.high);
  }
  if (model_camera.ortho_height > 0 && !keys.ortho_height) {
    keys.ortho_height = model_camera.ortho_height;
  }
  const double near = keys.near.value_or(model_camera.near);
  const double far = keys.far.value_or(model_camera.far.value_or(Box::kInfinity));
  if (near < far && (near > 0 || model_camera.orthographic)) {
    keys.near = near;
    keys.far = std::isinf(far) ? std::nullopt : std::optional(far);
  }
}

/// Takes the depths that the scene gives. A fitted one yields to the other.
void apply_depths(const CameraKeys& keys, Camera& camera) {
  camera.near = keys.near.value_or(camera.near);
  camera.far = keys.far.value_or(camera.far);
  if (camera.near < camera.far) {
    return;
  }
  if (keys.far) {
    camera.near = camera.orthographic ? camera.far - std::max(1.0, std::abs(camera.far)) : camera.far / 2;
  } else {
    camera.far = camera.near + std::max(1.0, std::abs(camera.near));
  }
}

}  // namespace

CameraKeys read_camera(Keys& keys) {
  static constexpr std::array<std::string_view, 2> kProjections = {"perspective", "orthographic"};
  CameraKeys camera;
  camera.position =
      keys.optional_vector("position", "framed", "Left out, the camera stands where the objects fill the picture.");
  camera.target = keys.optional_vector("target", "the objects' centre", "The point in the middle of the picture.");
  camera.frame = keys.value<std::string>(
      "frame", kTextType, "everything",
      R"(What a framed camera fills the picture with: a figure's `"face"`, `"bust"` or `"body"`, or a node by its name.)",
      kFigureParts);
  camera.azimuth =
      keys.number("azimuth", kDefaultAzimuth, {}, "Where a framed camera stands: 0 looks from +Z, and 90 from +X.");
  camera.elevation =
      keys.number("elevation", kDefaultElevation, {-90, 90}, "How far above the horizon a framed camera stands.");
  camera.up = keys.direction("up", {0, 1, 0},
                             "What is up in the picture, and a turntable's axis. A view along it still works.");
  const double fov = keys.number("fov", kDefaultFov, kFovRange, "The vertical field of view, in degrees.");
  const int projection = keys.choice("projection", kProjections, 0, "Whether far things look smaller.");
  camera.ortho_height = keys.optional_number("ortho_height", "framed", kPositive,
                                             "Orthographic: the world units that the picture's height spans.");
  camera.pixels_per_unit =
      keys.optional_number("pixels_per_unit", "", {.low = 1e-9},
                           "An orthographic camera of this scale, whatever the picture's size, so that models match.");
  camera.near = keys.optional_number("near", "fitted", {},
                                     "What is nearer along the view axis is clipped. Above 0 in perspective.");
  camera.far = keys.optional_number("far", "fitted", {}, "What is farther along the view axis is clipped.");
  const Value* from_model = keys.value<bool, std::string, double>(
      "from_model", {"true, a name or an index", R"({"type": ["boolean", "string", "integer"], "minimum": 0})"}, "",
      "Uses a camera of the scene's glTF files; `true` takes the first. The lens keys above still apply.");
  if (keys.has("fov")) {
    camera.fov = fov;
  }
  if (keys.has("projection") || camera.pixels_per_unit) {
    camera.orthographic = projection == 1 || !keys.has("projection");
  }
  if (switched_on(from_model)) {
    camera.from_model = std::holds_alternative<bool>(from_model->data) ? "0" : keys.to_name("from_model", *from_model);
    camera.from_model_location = from_model->location;
  }
  if (camera.from_model || camera.position || camera.target) {
    keys.ignore("frame", R"(on a camera with a "position", a "target" or "from_model")");
    camera.frame = nullptr;
  }
  check_camera(keys, camera);
  return camera;
}

std::optional<ModelCamera> find_model_camera(const CameraKeys& keys, std::span<const SceneObject> objects,
                                             Problems& problems) {
  if (!keys.from_model || !std::ranges::all_of(objects, [](const SceneObject& o) { return o.posed != nullptr; })) {
    return std::nullopt;
  }
  std::vector<std::pair<const ModelCamera*, const Affine*>> cameras;
  std::vector<std::string_view> names;
  for (const SceneObject& object : objects) {
    for (const ModelCamera& camera : object.posed->cameras) {
      cameras.emplace_back(&camera, &object.keys.to_world);
      names.emplace_back(camera.name);
    }
  }
  auto index = static_cast<std::size_t>(std::ranges::find(names, *keys.from_model) - names.begin());
  for (std::size_t i = 0; index == names.size() && i < names.size(); ++i) {
    index = std::to_string(i) == *keys.from_model ? i : index;
  }
  if (index == names.size()) {
    std::erase(names, "");
    problems.error(keys.from_model_location, cameras.empty() ? "\"from_model\" asks for a camera, and no model has one"
                                                             : "the models have no camera " + quote(*keys.from_model) +
                                                                   " among their " + std::to_string(cameras.size()) +
                                                                   did_you_mean(*keys.from_model, names));
    return std::nullopt;
  }
  ModelCamera camera = *cameras[index].first;
  const Affine& to_world = *cameras[index].second;
  // glTF ignores the scale of a camera's node, but an object's scale must carry the whole view with it.
  const Double3 back = to_world.vector(normalize(camera.to_model.z));
  const Double3 up = to_world.vector(normalize(camera.to_model.y));
  camera.to_model = {{}, normalize(up), normalize(back), to_world.point(camera.to_model.origin)};
  camera.ortho_height *= length(up);
  camera.near *= length(back);
  if (camera.far) {
    *camera.far *= length(back);
  }
  if (!(length(cross(up, back)) > 0 && length(camera.to_model.origin) <= limits::kMagnitude)) {
    problems.error(keys.from_model_location, "the model's camera is scaled to nothing, or too far from the origin");
  }
  return camera;
}

Camera place_camera(CameraKeys keys, const std::optional<ModelCamera>& model_camera,
                    std::span<const SceneObject> objects, const Frame& frame, const Shot& shot) {
  if (model_camera) {
    adopt(keys, *model_camera, objects);
  }
  Camera camera;
  camera.orthographic = keys.orthographic.value_or(false);
  camera.half_height =
      camera.orthographic
          ? 1
          : portable::tan_degrees(
                keys.fov.value_or(keys.subject && keys.subject->is_portrait() ? kPortraitFov : kDefaultFov) / 2);
  Turntable turntable{.axis = model_camera ? Double3{0, 1, 0} : keys.up, .views = shot.views};

  if (keys.position) {
    turntable.pivot = keys.target ? *keys.target : center_of(objects);
    if (model_camera) {
      set_axes(camera, -model_camera->to_model.z, model_camera->to_model.y, {1, 0, 0});
    } else if (!too_close(turntable.pivot, *keys.position)) {
      set_axes(camera, normalize(turntable.pivot - *keys.position), keys.up, {1, 0, 0});
    }
    if (camera.orthographic && !keys.ortho_height) {
      frame_objects(objects, frame, turntable.pivot, camera, turntable, keys.rules);
    }
    camera.position = *keys.position;
  } else {
    const Affine stand = rotation_xyz({-keys.elevation, keys.azimuth, 0});
    set_axes(camera, -stand.z, keys.up, stand.x);
    if (keys.subject) {
      frame_subject(*keys.subject, objects, frame, shot.frames > 1 || shot.fps || !shot.clips.empty(), keys.rules,
                    camera, turntable);
    } else {
      frame_objects(objects, frame, keys.target, camera, turntable, keys.rules);
    }
  }
  if (camera.orthographic && keys.ortho_height) {
    camera.half_height = *keys.ortho_height / 2;
  }

  camera = turntable.view(camera, shot.view);
  if (keys.position || keys.subject) {
    fit_depth_range(frame, camera);
  } else if (any_playing(objects)) {
    cover_present_poses(objects, camera);
  }
  apply_depths(keys, camera);
  return camera;
}

void refit_depths(const CameraKeys& keys, const Frame& frame, Camera& camera) {
  fit_depth_range(frame, camera);
  apply_depths(keys, camera);
}

}  // namespace celrast

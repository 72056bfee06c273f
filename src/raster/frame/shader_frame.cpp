#include "raster/frame/shader_frame.h"

#include "base/portable_math.h"

namespace celrast {
namespace {

void set_globals(compiler::Globals& globals, int first, std::initializer_list<double> values) {
  for (const double value : values) {
    globals[first++] = static_cast<float>(value);
  }
}

void set_globals(compiler::Globals& globals, int first, const Float3& v) {
  set_globals(globals, first, {v.x, v.y, v.z});
}

/// As in OpenGL, the camera looks along -Z, and depth runs from -1 at the near plane to 1 at the far one.
void set_camera_globals(compiler::Globals& globals, const Camera& camera, double aspect) {
  using namespace compiler::global;
  set_globals(globals, kCameraPosition, to_float(camera.position));
  const Double3& x = camera.right;
  const Double3& y = camera.up;
  const Double3 z = -camera.forward;
  const Double3 back = -camera.position;
  set_globals(globals, kViewMatrix,
              {x.x, y.x, z.x, 0, x.y, y.y, z.y, 0, x.z, y.z, z.z, 0, dot(x, back), dot(y, back), dot(z, back), 1});
  const double scale = 1 / camera.half_height;
  const double span = camera.near - camera.far;
  const double middle = (camera.near + camera.far) / span;
  set_globals(globals, kProjectionMatrix, {scale / aspect, 0, 0, 0, 0, scale});
  if (camera.orthographic) {
    set_globals(globals, kProjectionMatrix + 10, {2 / span, 0, 0, 0, middle, 1});
  } else {
    set_globals(globals, kProjectionMatrix + 10, {middle, -1, 0, 0, 2 * camera.near * camera.far / span, 0});
  }
}

}  // namespace

void set_light(compiler::Globals& globals, const Float3& color, LightType type) {
  set_globals(globals, compiler::global::kLightColor, color);
  globals[compiler::global::kLightIsDirectional] = type == LightType::kDirectional ? 1 : 0;
}

ShaderFrame::ShaderFrame(const Frame& frame, Diagnostics* findings)
    : linear(frame.color_space == ColorSpace::kLinear), diagnostics(findings) {
  using namespace compiler::global;
  set_globals(for_lighting, kResolution, {static_cast<double>(frame.width), static_cast<double>(frame.height), 1});
  set_globals(for_lighting, kTime, {frame.time});
  set_globals(for_lighting, kFrame, {frame.number});
  set_camera_globals(for_lighting, frame.camera, static_cast<double>(frame.width) / frame.height);
  const LightRig rig(std::span(frame.lights).first(frame.lights.empty() ? 0 : 1), frame.environment, {});
  set_globals(for_lighting, kLevelAmbient, rig.level_ambient);
  set_globals(for_lighting, kAmbientPerY, rig.ambient_per_y);
  set_globals(for_lighting, kAmbientColor, rig.level_ambient);
  if (!frame.lights.empty()) {
    first_light = rig.lights[0];
    set_light(for_lighting, frame.lights[0].color, frame.lights[0].type);
  }
  for_main = for_lighting;
  for (int channel = 0; linear && channel < 3; ++channel) {
    for (const int color : {kAmbientColor, kLightColor}) {
      set_globals(for_main, color + channel, {portable::srgb_encode(for_lighting[color + channel])});
    }
  }
}

}  // namespace celrast

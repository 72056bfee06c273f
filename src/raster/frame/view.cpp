#include "raster/frame/view.h"

namespace celrast {

View View::of(const Camera& camera, int width, int height) {
  return {.position = camera.position,
          .right = camera.right,
          .up = camera.up,
          .forward = camera.forward,
          .orthographic = camera.orthographic,
          .scale = height / (2 * camera.half_height),
          .near = static_cast<float>(camera.near),
          .far = static_cast<float>(camera.far),
          .width = width,
          .height = height};
}

ClipRows View::clip_rows(const Affine& to_world) const {
  const auto row = [&](const Double3& axis, double constant) {
    return Float4{static_cast<float>(dot(axis, to_world.x)), static_cast<float>(dot(axis, to_world.y)),
                  static_cast<float>(dot(axis, to_world.z)),
                  static_cast<float>(dot(axis, to_world.origin - position) + constant)};
  };
  const auto screen_row = [&](const Double3& axis, double shift) {
    return orthographic ? row(axis * (scale * kSubpixels), shift * kSubpixels)
                        : row((axis * scale + forward * shift) * kSubpixels, 0);
  };
  return {screen_row(right, axis_x), screen_row(-up, axis_y), row(forward, 0)};
}

}  // namespace celrast
